// What each metric is, in terms of what the simulation counted and timed.
#pragma once

#include <optional>

#include "sim/sample.hpp"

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

/// Whether nodes crash and never return.
constexpr bool stops_for_good(const Scenario& scenario) {
  return scenario.rates.failure.happens() && pools_come_to_rest(scenario);
}

/// Whether chance decides where the nodes come to rest, so that each replication shows just one outcome.
constexpr bool rests_at_random(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  return rates.failure.happens() && !rates.repair.happens() && !rates.promotion.happens() && rates.demotion.happens() &&
         scenario.cluster.spares() > 0;
}

Reading events_of(Event kind);

}  // namespace pbftsim::sim
