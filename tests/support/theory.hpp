// Scenarios beyond the Markov chain whose long run is known from theory.
#pragma once

#include "tests/support/coverage.hpp"

namespace pbftsim::test {

/// M/G/1 at a load of 0.6, by Pollaczek and Khinchine's formula. The law's mean must be 0.2.
CoverageCase general_consensus(const std::string& name, const Law& consensus);

/// Without demotion the pools are a closed network in which the hot pool delays each node by itself, and such a
/// station's law counts only by its mean (Baskett, Chandy, Muntz and Palacios).
CoverageCase weibull_without_demotion();

/// One node with Weibull failures, restarted at `age`.
CoverageCase age_replacement(double age);

/// Two steps, each thousands of times longer than the cluster's memory.
CoverageCase long_steps();

std::vector<CoverageCase> cases_beyond_the_chain();

}  // namespace pbftsim::test
