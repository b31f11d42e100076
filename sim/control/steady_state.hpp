// The long run of one scenario by plain simulation, for as long as its settings ask. docs/statistics.md gives the
// method.
#pragma once

#include "sim/control/assignment.hpp"
#include "sim/control/pilot.hpp"
#include "sim/estimate/estimates.hpp"
#include "sim/run/runner.hpp"

namespace pbftsim::sim {

/// What a pilot may take: half of the budget, but no more than a run that was fixed by hand takes itself.
double pilot_budget(const SimulationSettings& settings, const EventBudget& budget);

/// The scenario must be valid and prepared, and the pilot must have run on this budget. `known` has the metrics that
/// were found in another way.
Evaluation measure_steady_state(const Scenario& scenario, const Assignment& assignment, const Reporting& reporting,
                                const Metrics& known, EventBudget& budget, const Pilot& pilot);

/// The same, with a budget and a pilot of its own. Only programs written for release 0.1.0 call it.
Evaluation study(const Scenario& scenario, const Assignment& assignment, const Metrics& known, const Runner& runner,
                 const Progress& progress);

}  // namespace pbftsim::sim
