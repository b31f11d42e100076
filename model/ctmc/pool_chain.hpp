// The chain of the three pools. It does not depend on the queue, so it is solved by itself.
#pragma once

#include <vector>

#include "model/ctmc/environment.hpp"
#include "model/scenario.hpp"

namespace pbftsim::ctmc {

struct PoolState {
  int hot;
  int warm;
  int repair;
};

struct PoolChain {
  std::vector<PoolState> states;  ///< From all in repair to all hot, which is the start state.
  Environment environment;
};

/// Has the pools' moves whose rate is not zero.
PoolChain pool_chain(const Scenario& scenario);

/// The states that recur when no node fails, and only spare ones move between hot and warm.
PoolChain spare_chain(const Scenario& scenario);

/// Whether nodes keep going round, from hot through repair and warm to hot. Only then is the chain irreducible.
bool circulates(const Rates& rates);

struct PoolMetrics {
  double up = 0;
  double down = 0;
  double hot = 0;
  double warm = 0;
  double repair = 0;
  double outages = 0;  ///< Per time unit.
};

/// The chain must be irreducible.
std::vector<double> stationary(const PoolChain& chain);

PoolMetrics long_run(const PoolChain& chain, std::span<const double> probability);

/// A state for each size of the hot pool, with the long-run mean rates between them. It is up as often as the pools
/// are, and goes down as often, but it forgets how many nodes stand by.
Environment lumped_by_hot_nodes(const PoolChain& chain, std::span<const double> probability);

/// The long run from the start state, where nodes do not circulate.
PoolMetrics long_run_without_circulation(const Scenario& scenario);

}  // namespace pbftsim::ctmc
