// One replication of the multiscale method: first the pools by splitting, and then the transactions in windows.
#pragma once

#include <simgrid/forward.h>

#include <functional>
#include <vector>

#include "sim/record/replication.hpp"

namespace pbftsim::sim {

/// Delivers all that was really run, then the parts of each batch, and then the phases. If the events ran out, it
/// delivers only the first of these.
void run_multiscale(const Replication& replication, const std::vector<simgrid::s4u::Host*>& hosts,
                    const Deliver& deliver, const std::function<void()>& end_worker);

}  // namespace pbftsim::sim
