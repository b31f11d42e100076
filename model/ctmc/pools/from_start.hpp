// The pools on their way from the start state, which is the environment's last.
#pragma once

#include "model/ctmc/pools/pool_chain.hpp"

namespace pbftsim::ctmc {

/// Nodes must be able to fail.
double time_to_first_outage(const Environment& environment);

/// The chance that the service is up at `time`, to about 1e-9.
double availability_at(const Environment& environment, double time);

}  // namespace pbftsim::ctmc
