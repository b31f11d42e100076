// An actor's random wait for its next event.
#pragma once

#include <simgrid/s4u/Engine.hpp>

#include "sim/doorbell.hpp"
#include "sim/random.hpp"
#include "sim/recorder.hpp"

namespace pbftsim::sim {

/// SimGrid counts seconds; all else here counts in the scenario's unit.
class Sleeper {
 public:
  Sleeper(TimeUnit unit, Recorder& recorder) : seconds_per_unit_(seconds_in(unit)), recorder_(recorder) {}

  void sleep(double duration) { sleep_unless(never_rung_, duration); }

  /// Returns whether the whole duration passed.
  bool sleep_unless(Doorbell& interruption, double duration) {
    const bool passed = interruption.wait_at_most(duration * seconds_per_unit_);
    recorder_.advance_to(simgrid::s4u::Engine::get_clock() / seconds_per_unit_);
    return passed;
  }

 private:
  Doorbell never_rung_;
  double seconds_per_unit_;
  Recorder& recorder_;
};

class Clock {
 public:
  Clock(const Replication& replication, Event kind, int actor, Recorder& recorder)
      : kind_(kind),
        law_(law_of(replication.scenario.rates, kind)),
        stream_({replication.seed, replication.number, static_cast<std::uint32_t>(kind),
                 static_cast<std::uint32_t>(actor)}),
        sleeper_(replication.scenario.time_unit, recorder),
        recorder_(recorder) {}

  /// Returns whether it ran out, and was not abandoned.
  bool run() { return run_unless(own_bell_); }

  /// Returns whether it ran out before the interruption.
  bool run_unless(Doorbell& interruption) {
    if (!law_.happens()) {
      interruption.wait();
      return false;
    }
    abandoned_ = false;
    recorder_.clock_started(kind_);
    const bool ran_out = sleeper_.sleep_unless(interruption, stream_.draw(law_));
    recorder_.clock_stopped(kind_, ran_out);
    return ran_out && !abandoned_;
  }

  /// When the cluster starts afresh: first abandon every clock, since one may run out in this very instant, and
  /// then stop them.
  void abandon() { abandoned_ = true; }
  void stop() { own_bell_.ring(); }

 private:
  Event kind_;
  Law law_;
  RandomStream stream_;
  Sleeper sleeper_;
  Doorbell own_bell_;
  bool abandoned_ = false;
  Recorder& recorder_;
};

}  // namespace pbftsim::sim
