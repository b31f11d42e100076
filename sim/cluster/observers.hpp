// What the observer does in each plain kind of replication. Each delivers the warm-up's tally, then each batch's, and
// then each phase's.
#pragma once

#include "sim/cluster/simulation.hpp"

namespace pbftsim::sim {

void observe_long_run(Simulation& simulation, const Deliver& deliver);
void observe_trials(Simulation& simulation, const Trials& trials, const Deliver& deliver);
void observe_calibration(Simulation& simulation, const CalibrationRun& run, const Deliver& deliver);

}  // namespace pbftsim::sim
