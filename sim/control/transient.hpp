// What happens from the start state. Each trial starts the pools afresh, so trials are independent.
#pragma once

#include <optional>

#include "sim/control/event_budget.hpp"
#include "sim/estimate/estimates.hpp"

namespace pbftsim::sim {

/// A first set of trials sizes a second, which aims at the relative half-width `goal` within `most_events`.
struct TrialAim {
  double goal;
  double most_events;
  Levels levels;
};

/// The service must be able to go down.
Estimate time_to_first_outage(EventBudget& budget, const TrialAim& aim);

/// What splitting has shown of outages that are too rare for trials to wait for.
struct RareOutage {
  stats::Mean steady_wait;  ///< The time outside outages' episodes, over the number of those.
  double start_lasts;       ///< The time in which the pools forget their start.
  double memory;            ///< The wait from a random moment differs from `steady_wait` by up to twice this.
};

/// Trials follow the start until it is forgotten. One that has seen no outage by then has the steady wait ahead.
Estimate time_to_rare_first_outage(EventBudget& budget, const RareOutage& outage, const TrialAim& aim);

Estimate availability_at(EventBudget& budget, double time, const TrialAim& aim);

}  // namespace pbftsim::sim
