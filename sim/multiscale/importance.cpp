#include "sim/multiscale/importance.hpp"

#include <algorithm>
#include <cmath>

#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {

Importance::Importance(const Scenario& scenario)
    : crews_(scenario.cluster.repair_crews),
      repair_ages_(!scenario.rates.repair.memoryless()),
      repair_(scenario.rates.repair) {
  const Rates& rates = scenario.rates;
  const double promotion = rates.promotion.happens() ? wait_left(rates.promotion) : 1;
  const double repair = rates.failure.happens() ? wait_left(rates.repair) : 0;
  const double restart = restarts(scenario) ? wait_left(scenario.rejuvenation->duration) : 0;
  const double longest = promotion + std::max(repair, restart);
  constexpr double kLeast = 0.1;  // Such a node is still as bad as a state one level up.
  const auto share = [&](double wait) { return std::clamp(2 * wait / longest, kLeast, 1.0); };
  warm_ = share(promotion);
  restarting_ = share(promotion + restart);
  crashed_ = share(promotion + repair);
  for (const auto& [kind, wait] :
       {std::pair{Event::repair, repair}, {Event::restart, restart}, {Event::promotion, promotion}}) {
    if (wait < longest / 4 || law_of(scenario, kind).variation() < 0.3) continue;
    // Under a heavy load many ordinary waits add up to an outage, and to stretch one only adds noise.
    if (nodes_return_soon(scenario) || law_of(scenario, kind).long_tailed()) slow_returns_.push_back(kind);
  }
}

double Importance::of(const PoolState& state, std::optional<Event> next, int falls) const {
  // To last through so many more crashes, a repair must be one of the long ones: about as rare as this hazard.
  const double typical_hazard = falls + 2;
  double importance = !next ? 1 : next == Event::demotion ? warm_ : crashed_;
  for (const NodeState& node : state.nodes) {
    if (node.place == Place::hot) continue;
    importance *= node.place == Place::warm ? warm_ : node.place == Place::restart ? restarting_ : crashed_;
    if (node.place != Place::repair || !repair_ages_ || node.job_elapsed == 0) continue;
    const double longer = repair_.time_left(node.job_elapsed, typical_hazard) / repair_.inverse(typical_hazard);
    importance *= std::pow(std::clamp(longer, 0.5, 1e3), std::min(8.0, 0.6 * (falls + 1) / crews_));
  }
  return std::max(importance, 1e-30);
}

double stretched_hazard(int draws_before, RandomStream& random, double& weight) {
  constexpr double kStretch = 4;
  const double chance = 0.5 / (1 + draws_before);
  const double factor = random.uniform() < chance ? kStretch : 1;
  const double hazard = factor * random.exponential();
  weight /= 1 - chance + chance / kStretch * std::exp(hazard * (1 - 1 / kStretch));
  return hazard;
}

}  // namespace pbftsim::sim
