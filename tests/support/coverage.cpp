#include "tests/support/coverage.hpp"

#include "tests/support/engines.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {

std::vector<CoverageCase> coverage_cases() {
  return {{"default", paper()},
          {"overloaded", paper({{"rates.arrival", 10}})},
          {"lightly_loaded", paper({{"rates.arrival", 0.5}})},
          {"one_node", paper({{"cluster.nodes", 1}, {"cluster.byzantine", 0}, {"cluster.queue_capacity", 5}})},
          {"slow_repair", paper({{"rates.repair", 4}})}};
}

Coverage measure_coverage(const Scenario& scenario, SimulationSettings settings, const Metrics& truth, int seeds) {
  Coverage coverage;
  for (int seed = 0; seed < seeds; ++seed) {
    settings.seed = seed;
    const Evaluation result = simulated(scenario, settings, {.metrics = truth.present()});
    coverage.mean_events += static_cast<double>(result.run->events) / seeds;
    for (const Metric metric : truth.present()) {
      const Estimate& estimate = result.metrics[metric];
      if (estimate.basis == Basis::constant) continue;
      coverage.covered[metric] += estimate.interval && estimate.interval->contains(truth.value(metric)) ? 1 : 0;
    }
  }
  for (auto& [metric, share] : coverage.covered) share /= seeds;
  return coverage;
}

}  // namespace pbftsim::test
