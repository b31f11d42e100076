#include "model/ctmc/pool_chain.hpp"

#include <algorithm>

namespace pbftsim::ctmc {
namespace {

/// Nodes fail and do not come back, so all end warm or in repair.
PoolDistribution without_return(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  PoolDistribution end{{}, {1}};  // By the number of warm nodes, from the fewest.
  if (!rates.repair.happens() && !rates.promotion.happens()) {
    // Each node stays where it first lands, and each spare one leaves by a race between demotion and failure.
    for (int hot = cluster.nodes; hot > cluster.needed(); --hot) {
      const double failures = hot * rates.failure.rate();
      const double exits = failures + rates.demotion.rate();
      std::vector<double>& chance = end.probability;
      chance.push_back(0);
      for (std::size_t warm = chance.size(); warm-- > 0;)
        chance[warm] = (chance[warm] * failures + (warm > 0 ? chance[warm - 1] * rates.demotion.rate() : 0)) / exits;
    }
  }
  for (int warm = rates.repair.happens() ? cluster.nodes : 0; end.chain.states.size() < end.probability.size();
       ++warm) {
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

Environment lumped_by_hot_nodes(const PoolChain& chain, std::span<const double> probability) {
  struct Lump {
    double share = 0;
    double gains = 0;
    double losses = 0;
    bool up = false;
    int hot = 0;
  };
  std::vector<Lump> lumps(chain.states.back().hot + 1);
  for (std::size_t i = 0; i < chain.states.size(); ++i) {
    lumps[chain.states[i].hot].share += probability[i];
    lumps[chain.states[i].hot].up = chain.environment.up[i];
    lumps[chain.states[i].hot].hot = chain.states[i].hot;
  }
  for (const auto& [from, to, rate] : chain.environment.moves) {
    const int hot = chain.states[from].hot;
    if (chain.states[to].hot != hot)
      (chain.states[to].hot > hot ? lumps[hot].gains : lumps[hot].losses) += probability[from] * rate;
  }
  // Sizes at either end whose probability is near underflow have no rates to speak of.
  std::erase_if(lumps, [](const Lump& lump) { return lump.share < 1e-250; });
  Environment environment;
  for (int i = 0; i < std::ssize(lumps); ++i) {
    environment.up.push_back(lumps[i].up);
    environment.hot.push_back(lumps[i].hot);
    if (i + 1 < std::ssize(lumps)) environment.moves.push_back({i, i + 1, lumps[i].gains / lumps[i].share});
    if (i > 0) environment.moves.push_back({i, i - 1, lumps[i].losses / lumps[i].share});
  }
  return environment;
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
