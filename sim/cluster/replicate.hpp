// One replication, inside a worker: puts the actors on their hosts and observes them.
#pragma once

#include <functional>

#include "model/platform.hpp"
#include "sim/record/replication.hpp"

namespace pbftsim::sim {

using Deliver = std::function<void(const Tally&)>;

/// Hands over the warm-up's tally, then each batch's, and then each phase's. If this process cannot simulate again,
/// as when messages are still on their way, it then calls `end_worker`, which must not return.
void simulate(const Replication& replication, const Platform& platform, const Deliver& deliver,
              const std::function<void()>& end_worker);

}  // namespace pbftsim::sim
