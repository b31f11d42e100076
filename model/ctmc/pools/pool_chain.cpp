#include "model/ctmc/pools/pool_chain.hpp"

#include <algorithm>
#include <map>

namespace pbftsim::ctmc {
namespace {

/// Nodes fail and do not come back, so all end warm or in repair.
PoolDistribution without_return(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  PoolDistribution end{{}, {1}};  // By the number of warm nodes, from the fewest.
  if (!rates.repair.happens() && !rates.promotion.happens()) {
    // Each node stays where it first lands, and each spare one leaves by a race between demotion and failure.
    for (int hot = cluster.voters(); hot > cluster.needed(); --hot) {
      const double failures = hot * rates.failure.rate();
      const double exits = failures + rates.demotion.rate();
      std::vector<double>& chance = end.probability;
      chance.push_back(0);
      for (std::size_t warm = chance.size(); warm-- > 0;)
        chance[warm] = (chance[warm] * failures + (warm > 0 ? chance[warm - 1] * rates.demotion.rate() : 0)) / exits;
    }
  }
  const int never_called = rates.promotion.happens() ? 0 : cluster.standby;
  for (int warm = rates.repair.happens() ? cluster.nodes : never_called;
       end.chain.states.size() < end.probability.size(); ++warm) {
    end.chain.states.push_back({0, warm, cluster.nodes - warm});
    end.chain.environment.up.push_back(false);
  }
  return end;
}

}  // namespace

PoolChain pool_chain(const Scenario& scenario) { return build_chain(PoolRules(scenario)); }

PoolChain spare_chain(const Scenario& scenario) {
  Scenario without_failures = scenario;
  without_failures.rates.failure = 0;
  return pool_chain(without_failures);
}

bool circulates(const Rates& rates) {
  return rates.failure.happens() && rates.repair.happens() && rates.promotion.happens();
}

std::vector<double> stationary(const PoolChain& chain) {
  return BandedChain(chain.environment.moves, std::vector<double>(chain.states.size())).stationary();
}

PoolMetrics long_run(const PoolChain& chain, std::span<const double> probability) {
  const auto& [states, environment] = chain;
  PoolMetrics mean;
  for (std::size_t i = 0; i < states.size(); ++i) {
    (environment.up[i] ? mean.up : mean.down) += probability[i];
    mean.hot += probability[i] * states[i].hot;
    mean.warm += probability[i] * states[i].warm;
    mean.repair += probability[i] * states[i].repair;
  }
  for (const auto& [from, to, rate] : environment.moves) {
    if (environment.up[from] && !environment.up[to]) mean.outages += probability[from] * rate;
  }
  const double total = mean.up + mean.down;  // Not quite 1, and rounding must not lift a probability above 1.
  return {mean.up / total, mean.down / total, mean.hot, mean.warm, mean.repair, mean.outages};
}

Environment lumped_by_hot_nodes(const Environment& environment, std::span<const double> probability) {
  std::vector<double> share(environment.hot.back() + 1);
  std::vector<bool> up(share.size());
  for (std::size_t i = 0; i < probability.size(); ++i) {
    share[environment.hot[i]] += probability[i];
    up[environment.hot[i]] = environment.up[i];
  }
  Environment lumped;
  std::vector<int> number(share.size(), -1);
  for (int hot = 0; hot < std::ssize(share); ++hot) {
    if (share[hot] < 1e-250) continue;  // Sizes whose probability is near underflow have no rates to speak of.
    number[hot] = static_cast<int>(lumped.up.size());
    lumped.up.push_back(up[hot]);
    lumped.hot.push_back(hot);
  }
  std::map<std::pair<int, int>, double> rates;
  for (const auto& [from, to, rate] : environment.moves) {
    const std::pair lumps{number[environment.hot[from]], number[environment.hot[to]]};
    if (lumps.first != lumps.second && std::min(lumps.first, lumps.second) >= 0)
      rates[lumps] += probability[from] * rate / share[environment.hot[from]];
  }
  for (const auto& [lumps, rate] : rates) lumped.moves.push_back({lumps.first, lumps.second, rate});
  return lumped;
}

PoolDistribution long_run_distribution(const Scenario& scenario) {
  if (scenario.rates.failure.happens() && !circulates(scenario.rates)) return without_return(scenario);
  PoolDistribution distribution{pool_chain(scenario), {}};
  distribution.probability = stationary(distribution.chain);
  return distribution;
}

PoolMetrics long_run_without_circulation(const Scenario& scenario) {
  const PoolDistribution distribution = long_run_distribution(scenario);
  return long_run(distribution.chain, distribution.probability);
}

}  // namespace pbftsim::ctmc
