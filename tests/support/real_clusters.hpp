// Clusters with crashes months apart and transactions of milliseconds. Times are in hours.
#pragma once

#include "tests/support/coverage.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {

inline constexpr double kHoursInDay = 24;
inline constexpr double kSecondsInHour = 3600;

/// The rows of real.json beside this file: clusters with quorums, standbys, sites and blocks. Their values come from
/// GTH elimination of the joint chain in 80-bit floats, and from convolution, by a program that shares no code with
/// ours. Its sla_miss_probability is a Laplace inversion, good to a relative 1e-6 and checked by sampling.
const std::vector<CoverageCase>& real_rows();
const CoverageCase& real_row(std::string_view name);

/// From the sections of an experiment file.
Scenario scenario_from(const std::string& yaml);

/// That of experiments/capacity-plan.yaml.
Scenario capacity_plan(Changes changes = {});

/// The solver's values for the same, with so many nodes.
CoverageCase solved_capacity_plan(int nodes, const Questions& questions);

/// One crew with lognormal repairs (cv 1.5) serves 12 or 14 nodes, of which 10 are needed. The unavailability is that
/// of the M/G/1//N queue, by quadrature, and is good to a relative 1e-4.
CoverageCase one_crew_lognormal(int nodes);

/// Seven nodes of which five are needed, with Weibull lives, lognormal repairs, and a crew each. The nodes are then
/// independent but for a second of promotion, so the means alone decide the outages, and the chain has them right.
CoverageCase aging_with_a_crew_each();

/// Four nodes, one round trip apart, that run the protocol under a light load, and of which three are needed.
/// Times are in seconds. A block takes three one-way trips, so the queue is M/D/1; and the primary lives for one mean
/// life, whereupon the next transaction waits out the timeout and one trip more.
struct ProtocolCase {
  CoverageCase study;
  Platform platform;
};
ProtocolCase protocol_with_crashes(double mean_life);

/// The same with no crash, under a load of 0.6, for a plain run.
ProtocolCase protocol_under_load();

}  // namespace pbftsim::test
