#include "sim/record/system_class.hpp"

namespace pbftsim::sim {

bool restarts(const Scenario& scenario) {
  return scenario.rejuvenation && (!scenario.rejuvenation->safe || scenario.cluster.spares() > 0);
}

bool can_go_down(const Scenario& scenario) {
  return scenario.rates.failure.happens() || (scenario.rejuvenation && !scenario.rejuvenation->safe);
}

bool ages_matter(const Scenario& scenario) {
  return restarts(scenario) || (scenario.rates.failure.happens() && !scenario.rates.failure.memoryless());
}

bool pools_come_to_rest(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  if (rates.failure.happens()) return !rates.repair.happens() || !rates.promotion.happens();
  return rates.demotion.happens() && !rates.promotion.happens() && scenario.cluster.spares() > 0;
}

bool stops_for_good(const Scenario& scenario) {
  return scenario.rates.failure.happens() && pools_come_to_rest(scenario);
}

bool rests_at_random(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  return rates.failure.happens() && !rates.repair.happens() && !rates.promotion.happens() && rates.demotion.happens() &&
         scenario.cluster.spares() > 0;
}

bool pool_sets_pace(const Scenario& scenario) { return scenario.pbft || !scenario.rates.consensus.table().empty(); }

bool can_split(const Scenario& scenario) { return scenario.rates.failure.has_hazard(); }

bool ages_keep_step(const Scenario& scenario) {
  const Law& failure = scenario.rates.failure;
  return scenario.cluster.nodes > 1 && (restarts(scenario) || (failure.happens() && failure.variation() < 0.2));
}

bool restarts_may_stay_together(const Scenario& scenario) {
  return ages_keep_step(scenario) && scenario.rejuvenation && !scenario.rejuvenation->safe;
}

}  // namespace pbftsim::sim
