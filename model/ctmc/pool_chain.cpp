#include "model/ctmc/pool_chain.hpp"

#include <algorithm>

namespace pbftsim::ctmc {
namespace {

/// Only spare nodes move, between hot and warm.
PoolMetrics without_failures(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  const int movers = rates.demotion.happens() ? cluster.spares() : 0;
  if (!rates.promotion.happens()) return {.up = 1, .hot = 1.0 * (cluster.nodes - movers), .warm = 1.0 * movers};

  PoolChain chain;
  for (int i = 0; i <= movers; ++i) {
    chain.states.push_back({.hot = cluster.nodes - movers + i, .warm = movers - i, .repair = 0});
    chain.environment.up.push_back(true);
    if (i < movers) chain.environment.moves.push_back({i, i + 1, rates.promotion.rate()});
    if (i > 0) chain.environment.moves.push_back({i, i - 1, rates.demotion.rate()});
  }
  return long_run(chain);
}

/// Nodes fail and do not come back, so all end warm or in repair.
PoolMetrics without_return(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  if (rates.repair.happens()) return {.down = 1, .warm = 1.0 * cluster.nodes};
  if (rates.promotion.happens()) return {.down = 1, .repair = 1.0 * cluster.nodes};

  // Each node stays where it first lands, and each spare one leaves by a race between demotion and failure.
  PoolMetrics end{.down = 1, .repair = 1.0 * cluster.needed()};
  for (int hot = cluster.nodes; hot > cluster.needed(); --hot) {
    const double failures = hot * rates.failure.rate();
    end.warm += rates.demotion.rate() / (failures + rates.demotion.rate());
    end.repair += failures / (failures + rates.demotion.rate());
  }
  return end;
}

}  // namespace

PoolChain pool_chain(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  const auto number = [](int hot, int warm) { return (hot + warm) * (hot + warm + 1) / 2 + hot; };
  const std::size_t size = number(cluster.nodes, 0) + 1;

  PoolChain chain;
  chain.states.reserve(size);
  chain.environment.moves.reserve(4 * size);
  for (int repair = cluster.nodes; repair >= 0; --repair) {
    for (int hot = 0; hot <= cluster.nodes - repair; ++hot) {
      const int warm = cluster.nodes - repair - hot;
      const auto move = [&](int to_hot, int to_warm, double rate) {
        if (rate > 0) chain.environment.moves.push_back({number(hot, warm), number(to_hot, to_warm), rate});
      };
      chain.states.push_back({hot, warm, repair});
      chain.environment.up.push_back(hot >= cluster.needed());
      move(hot - 1, warm, hot * rates.failure.rate());
      move(hot, warm + 1, std::min(repair, cluster.repair_crews) * rates.repair.rate());
      if (hot > cluster.needed()) move(hot - 1, warm + 1, rates.demotion.rate());
      if (warm > 0) move(hot + 1, warm - 1, rates.promotion.rate());
    }
  }
  return chain;
}

bool circulates(const Rates& rates) {
  return rates.failure.happens() && rates.repair.happens() && rates.promotion.happens();
}

PoolMetrics long_run(const PoolChain& chain) {
  const auto& [states, environment] = chain;
  const auto probability = BandedChain(environment.moves, std::vector<double>(states.size())).stationary();
  PoolMetrics mean;
  for (std::size_t i = 0; i < states.size(); ++i) {
    (environment.up[i] ? mean.up : mean.down) += probability[i];
    mean.hot += probability[i] * states[i].hot;
    mean.warm += probability[i] * states[i].warm;
    mean.repair += probability[i] * states[i].repair;
  }
  const double total = mean.up + mean.down;  // Not quite 1, and rounding must not lift a probability above 1.
  return {mean.up / total, mean.down / total, mean.hot, mean.warm, mean.repair};
}

PoolMetrics long_run_without_circulation(const Scenario& scenario) {
  return scenario.rates.failure.happens() ? without_return(scenario) : without_failures(scenario);
}

}  // namespace pbftsim::ctmc
