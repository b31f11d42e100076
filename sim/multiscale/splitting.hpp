// Rare outages, by fixed-effort splitting on the number of hot nodes. docs/multiscale.md gives the method.
#pragma once

#include <optional>
#include <vector>

#include "sim/cluster/simulation.hpp"
#include "sim/multiscale/findings.hpp"

namespace pbftsim::sim {

/// The observer of a simulation of the pools. Returns the findings of each batch, or none if the events ran out.
std::optional<std::vector<PoolFindings>> split_pools(Simulation& simulation, RandomStream& random);

}  // namespace pbftsim::sim
