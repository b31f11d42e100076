// One replication, inside a worker: puts the actors on their hosts and observes them.
#pragma once

#include <functional>
#include <string>

#include "sim/replication.hpp"

namespace pbftsim::sim {

/// Hands over the warm-up's tally then each batch's, and then each phase's. Returns whether this process can simulate
/// again.
bool simulate(const Replication& replication, const std::string& platform,
              const std::function<void(const Tally&)>& deliver);

}  // namespace pbftsim::sim
