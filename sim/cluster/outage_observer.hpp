// Watches the pools until an outage has come and gone, for a chart.
#pragma once

#include "sim/cluster/simulation.hpp"

namespace pbftsim::sim {

void observe_an_outage(Simulation& simulation, const Deliver& deliver);

}  // namespace pbftsim::sim
