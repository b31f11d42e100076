// What each metric is, in terms of what the simulation counted and timed.
#pragma once

#include <optional>

#include "sim/estimate/batches.hpp"
#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {

/// A metric is the total amount over the total base.
struct Definition {
  Reading amount;
  Reading base;
  Reading rest{};  ///< For a probability: the base less the amount, summed by itself.
};

/// For any metric but the percentiles and the time to the first outage.
Definition definition_of(Metric metric, const Scenario& scenario);

/// Whether the scenario leaves the metric's long run nothing to chance.
bool cannot_vary(Metric metric, const Scenario& scenario);

Reading events_of(Event kind);

}  // namespace pbftsim::sim
