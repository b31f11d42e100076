// All that is asked of one scenario, by simulation: it chooses the method, and shares out the budget.
#pragma once

#include "sim/control/steady_state.hpp"

namespace pbftsim::sim {

/// Refuses a scenario that is invalid.
Evaluation answer(const Scenario& given, Assignment assignment, const Runner& runner, const Progress& progress);

}  // namespace pbftsim::sim
