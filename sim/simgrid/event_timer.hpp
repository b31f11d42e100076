// An actor's random wait for its next event.
#pragma once

#include <optional>
#include <simgrid/s4u/Engine.hpp>

#include "sim/random/rate_integral.hpp"
#include "sim/random/variates.hpp"
#include "sim/record/recorder.hpp"
#include "sim/simgrid/doorbell.hpp"

namespace pbftsim::sim {

/// SimGrid counts seconds; all else here counts in the scenario's unit.
class Sleeper {
 public:
  Sleeper(TimeUnit unit, Recorder& recorder) : seconds_per_unit_(seconds_in(unit)), recorder_(recorder) {}

  void sleep(double duration) { sleep_unless(never_rung_, duration); }

  /// Returns whether the whole duration passed.
  bool sleep_unless(Doorbell& interruption, double duration) {
    const bool passed = interruption.wait_at_most(duration * seconds_per_unit_);
    catch_up();
    return passed;
  }

  /// For an actor that woke in another way.
  void catch_up() { recorder_.advance_to(simgrid::s4u::Engine::get_clock() / seconds_per_unit_); }

 private:
  Doorbell never_rung_;
  double seconds_per_unit_;
  Recorder& recorder_;
};

class EventTimer {
 public:
  EventTimer(const Replication& replication, Event kind, int actor, Recorder& recorder);

  /// Returns whether it ran out, and was not abandoned.
  bool run() { return run_unless(own_bell_); }

  /// Returns whether it ran out before the interruption.
  bool run_unless(Doorbell& interruption) {
    renew();
    return resume_unless(interruption);
  }

  /// The same, but for what is left of the last draw.
  bool resume_unless(Doorbell& interruption) {
    if (!law_.happens()) {
      interruption.wait();
      return false;
    }
    abandoned_ = false;
    return (memoryless_ ? run_anew(interruption) : run_down(interruption)) && !abandoned_;
  }

  bool resume() { return resume_unless(own_bell_); }

  /// For a law whose rate depends on it.
  void set_hot_nodes(int hot) {
    if (!law_.table().empty()) pace_ = RateIntegral(law_.rate_with(hot));
  }

  void renew() { left_.reset(); }
  [[nodiscard]] bool memoryless() const { return memoryless_; }

  /// Starts part of the way through a wait, though by no more than `most`, so that regular events do not begin in
  /// step with each other. A trace goes to its place in the period. Returns the time that counts as passed.
  double start_midway(double most = kInfinity);

  /// When the cluster starts afresh: first abandon every clock, since one may run out in this very instant, and
  /// then stop them.
  void abandon() { abandoned_ = true; }
  void stop() { own_bell_.ring(); }

 private:
  bool run_anew(Doorbell& interruption) {
    recorder_.clock_started(kind_);
    const bool ran_out = sleeper_.sleep_unless(interruption, sampler_.draw() / law_.rate());
    recorder_.clock_stopped(kind_, ran_out);
    return ran_out;
  }

  bool run_down(Doorbell& interruption);
  [[nodiscard]] double with_tie_break(double time) const;

  Event kind_;
  const Law& law_;
  RateIntegral pace_;
  bool memoryless_ = law_.memoryless() && pace_.steady() && law_.table().empty();
  Variates sampler_;
  bool controlled_ = sampler_.fit_as_control();
  std::optional<double> left_;
  Sleeper sleeper_;
  Doorbell own_bell_;
  bool abandoned_ = false;
  Recorder& recorder_;
};

using Clock = EventTimer;  ///< Its name in release 0.1.0.

}  // namespace pbftsim::sim
