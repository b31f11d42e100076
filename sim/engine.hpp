// SimGrid's engine. A process can have only one, and only once, so only workers call this.
#pragma once

#include <simgrid/forward.h>

#include <string>
#include <vector>

namespace pbftsim::sim {

/// Creates the engine and loads the platform. Returns its hosts in name order. A broken platform throws or aborts.
std::vector<simgrid::s4u::Host*> start_engine(const std::string& platform);

}  // namespace pbftsim::sim
