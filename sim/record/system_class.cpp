#include "sim/record/system_class.hpp"

#include "model/periods.hpp"
#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {
namespace {

void take_out_transactions(Scenario& scenario) {
  // Pools that stand still give a run no scale of time, so there a light load stays.
  const double arrival = most_moves_per_time(scenario) > 0 ? 0 : scenario.rates.arrival.rate();
  scenario.rates.arrival = arrival;
  scenario.rates.consensus = 10 * arrival;
  scenario.pbft.reset();
  if (!scenario.schedule) return;
  for (Schedule::Step& step : scenario.schedule->steps) step.rates[0] = step.rates[1] = std::nullopt;
}

}  // namespace

Scenario prepared(Scenario scenario, bool transactions) {
  if (scenario.schedule) {
    const Rates means = mean_rates(scenario);
    std::vector<Schedule::Step>& steps = scenario.schedule->steps;
    if (steps.empty() || steps.front().at > 0) steps.insert(steps.begin(), Schedule::Step{0});
    for (std::size_t i = 0; i < kRates.size(); ++i) {
      steps.front().rates[i] = steps.front().rates[i].value_or((scenario.rates.*kRates[i].law).rate());
    }
    scenario.rates = means;
  }
  if (scenario.pbft) scenario.rates.consensus = 2 * scenario.rates.arrival.rate();  // For planning: it keeps up.
  if (!transactions) take_out_transactions(scenario);
  return scenario;
}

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

bool phases_stick(const Scenario& scenario) {
  const Law& failure = scenario.rates.failure;
  return scenario.cluster.nodes > 1 && (restarts(scenario) || (failure.happens() && failure.variation() < 0.2));
}

}  // namespace pbftsim::sim
