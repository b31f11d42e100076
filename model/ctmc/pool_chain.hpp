// The chain of the three pools. It does not depend on the queue, so it is solved by itself.
#pragma once

#include <vector>

#include "model/ctmc/banded_chain.hpp"
#include "model/scenario.hpp"

namespace pbftsim::ctmc {

struct PoolState {
  int hot;
  int warm;
  int repair;
};

/// What the queue sees of the pools: a chain, and in which of its states the service is up. Every state but the
/// last, which is up, has a move to a later one; among the up states alone too.
struct Environment {
  std::vector<bool> up;
  std::vector<Move> moves;
};

struct PoolChain {
  std::vector<PoolState> states;  ///< From all in repair to all hot, which is the start state.
  Environment environment;
};

/// Has the pools' moves whose rate is not zero.
PoolChain pool_chain(const Scenario& scenario);

/// Whether nodes keep going round, from hot through repair and warm to hot. Only then is the chain irreducible.
bool circulates(const Rates& rates);

struct PoolMetrics {
  double up = 0;
  double down = 0;
  double hot = 0;
  double warm = 0;
  double repair = 0;
};

PoolMetrics long_run(const PoolChain& chain);

/// The long run from the start state, where nodes do not circulate.
PoolMetrics long_run_without_circulation(const Scenario& scenario);

}  // namespace pbftsim::ctmc
