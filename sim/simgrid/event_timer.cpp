#include "sim/simgrid/event_timer.hpp"

#include <algorithm>
#include <limits>

namespace pbftsim::sim {
namespace {

RateIntegral pace_of(const Scenario& scenario, Event kind) {
  if (!scenario.schedule || kind == Event::restart) return RateIntegral(law_of(scenario, kind).rate());
  return RateIntegral(stretches_of(scenario, kRates[index(kind)].law));
}

}  // namespace

EventTimer::EventTimer(const Replication& replication, Event kind, int actor, Recorder& recorder)
    : kind_(kind),
      law_(law_of(replication.scenario, kind)),
      pace_(pace_of(replication.scenario, kind)),
      sampler_(law_, {replication.seed, replication.number, static_cast<std::uint32_t>(kind),
                      static_cast<std::uint32_t>(actor)}),
      sleeper_(replication.scenario.time_unit, recorder),
      recorder_(recorder) {}

double EventTimer::start_midway(double most) {
  if (law_.kind() == Law::Kind::trace) {
    left_ = sampler_.seek(recorder_.time_in_periods());
    return 0;
  }
  if (!law_.happens()) return sampler_.uniform() * most;
  const double whole = sampler_.draw();
  const double passed = sampler_.uniform() * std::min(whole * law_.mean(), most);
  left_ = std::max(0.0, whole - passed * law_.rate());
  return passed;
}

/// Fixed times can end at one instant, and rounding must not choose their order. What ends a job comes before an
/// arrival or a restart, and those come before a crash.
double EventTimer::with_tie_break(double time) const {
  const bool fixed = law_.kind() == Law::Kind::deterministic || law_.kind() == Law::Kind::empirical;
  if (!fixed || kind_ == Event::arrival) return time;
  const double nudge = 64 * std::numeric_limits<double>::epsilon() * (recorder_.now() + time);
  return kind_ == Event::failure ? time + nudge : std::max(0.0, time - nudge);
}

bool EventTimer::run_down(Doorbell& interruption) {
  if (!left_) {
    left_ = sampler_.draw();
    if (controlled_) recorder_.drew(kind_, *left_);
  }
  const double start = recorder_.time_in_periods();
  const double before = recorder_.now();
  const bool ran_out = sleeper_.sleep_unless(interruption, with_tie_break(pace_.time_for(start, *left_)));
  left_ = ran_out ? 0 : std::max(0.0, *left_ - pace_.amount_in(start, recorder_.now() - before));
  return ran_out;
}

}  // namespace pbftsim::sim
