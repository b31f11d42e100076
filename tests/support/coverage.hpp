// How often the simulator's intervals cover the truth, over many seeds.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/scenario.hpp"
#include "model/settings.hpp"

namespace pbftsim::test {

struct CoverageCase {
  std::string name;
  Scenario scenario;
};

/// Five unlike scenarios.
std::vector<CoverageCase> coverage_cases();

struct Coverage {
  std::map<Metric, double> covered;  ///< The share of seeds. A missing interval is a miss.
  double mean_events = 0;
};

/// Runs seeds 0 to `seeds` - 1.
Coverage measure_coverage(const Scenario& scenario, SimulationSettings settings, const Metrics& truth, int seeds);

}  // namespace pbftsim::test
