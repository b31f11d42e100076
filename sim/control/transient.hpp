// What happens from the start state. Each trial starts the pools afresh, so trials are independent.
#pragma once

#include <optional>

#include "sim/control/event_budget.hpp"
#include "sim/estimate/estimates.hpp"

namespace pbftsim::sim {

/// A first round of trials sizes a second, which aims at the relative half-width `goal` within `most_events`.
struct TrialAim {
  double goal;
  double most_events;
  Levels levels;
};

/// The service must be able to go down.
Estimate time_to_first_outage(EventBudget& budget, const TrialAim& aim);

Estimate availability_at(EventBudget& budget, double time, const TrialAim& aim);

}  // namespace pbftsim::sim
