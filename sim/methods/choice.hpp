// Which method a scenario needs, and what keeps the multiscale method from it. Scenarios here are prepared.
#pragma once

#include <optional>
#include <string>

#include "sim/control/assignment.hpp"
#include "sim/control/calibrator.hpp"
#include "sim/control/pilot.hpp"

namespace pbftsim::sim {

/// A pilot that would take more events than these is not needed to show that a plain run is the wrong method.
inline constexpr double kLongestDecidingPilot = 2e6;

/// Why the multiscale method cannot serve at all, if it cannot.
std::optional<std::string> against_multiscale(const Scenario& scenario, const Platform& platform);

/// Whether transactions take so many events that a plain pilot would hardly see a node come back.
bool crowded_by_transactions(const Scenario& scenario);

/// Whether a plain pilot saw too little of the events that the questions rest on.
bool needs_multiscale(const Scenario& scenario, const Assignment& assignment, const Pilot& plain);

/// The same for a run too short to have a pilot, by how soon nodes come back.
bool outages_look_rare(const Scenario& scenario);

/// How many events blocks take depends on the protocol's pace, so this calibrates it, and puts it in `rates.consensus`.
Scenario with_pace_of_blocks(Scenario scenario, pbft::Calibrator& calibrator);

/// With the protocol, this calibrates it first.
Settling settling_for(const Scenario& scenario, pbft::Calibrator& calibrator, const Progress& progress);

/// Why transactions cannot be run in windows, if they cannot. `outage_frequency` is as a pilot saw it.
std::optional<std::string> against_windows(const Scenario& scenario, const Settling& settling, double outage_frequency);

/// Why rare outages cannot be split, if they cannot.
std::optional<std::string> against_splitting(const Scenario& scenario);

}  // namespace pbftsim::sim
