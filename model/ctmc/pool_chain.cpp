#include "model/ctmc/pool_chain.hpp"

#include <algorithm>

namespace pbftsim::ctmc {
namespace {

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
      chain.environment.hot.push_back(hot);
      move(hot - 1, warm, hot * rates.failure.rate());
      move(hot, warm + 1, std::min(repair, cluster.repair_crews) * rates.repair.rate());
      if (hot > cluster.needed()) move(hot - 1, warm + 1, rates.demotion.rate());
      if (warm > 0) move(hot + 1, warm - 1, rates.promotion.rate());
    }
  }
  return chain;
}

PoolChain spare_chain(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  const int nodes = scenario.cluster.nodes;
  const int fewest = rates.demotion.happens() ? scenario.cluster.needed() : nodes;
  const int most = rates.promotion.happens() ? nodes : fewest;
  PoolChain chain;
  for (int hot = fewest, i = 0; hot <= most; ++hot, ++i) {
    chain.states.push_back({.hot = hot, .warm = nodes - hot, .repair = 0});
    chain.environment.up.push_back(true);
    chain.environment.hot.push_back(hot);
    if (hot < most) chain.environment.moves.push_back({i, i + 1, rates.promotion.rate()});
    if (hot > fewest) chain.environment.moves.push_back({i, i - 1, rates.demotion.rate()});
  }
  return chain;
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

PoolMetrics long_run_without_circulation(const Scenario& scenario) {
  if (scenario.rates.failure.happens()) return without_return(scenario);
  const PoolChain chain = spare_chain(scenario);
  return long_run(chain, stationary(chain));
}

}  // namespace pbftsim::ctmc
