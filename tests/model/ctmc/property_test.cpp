#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

#include "tests/support/engines.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/whole_chain.hpp"

namespace pbftsim::test {
namespace {

int pick(int least, int most) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1)); }

double any_rate() { return std::pow(10.0, pick(-600, 600) / 100.0); }
double any_rate_or_zero() { return pick(0, 6) == 0 ? 0 : any_rate(); }

Scenario any_small_scenario() {
  Scenario scenario;
  scenario.cluster.nodes = pick(1, 6);
  scenario.cluster.min_active = pick(1, scenario.cluster.nodes);
  scenario.cluster.queue_capacity = pick(1, 5);
  scenario.cluster.repair_crews = pick(1, 3);
  scenario.rates = {any_rate(),         any_rate(),         any_rate_or_zero(),
                    any_rate_or_zero(), any_rate_or_zero(), any_rate_or_zero()};
  return scenario;
}

/// RC_PARAMS in the environment overrides the seed and the number of cases.
bool holds(void (*property)()) {
  setenv("RC_PARAMS", "seed=1 max_success=1500", 0);
  return rc::check(property);
}

TEST(SolverProperty, MatchesAPlainLongDoubleSolve) {
  EXPECT_TRUE(holds([] {
    const WholeChain chain(any_small_scenario());
    const Metrics metrics = solved(chain.scenario);
    for (const auto& [metric, truth] : chain.metrics(solve_dense(chain))) {
      RC_LOG() << name_of(metric) << " " << metrics.value(metric) << " " << truth << "\n";
      RC_ASSERT(relative_error(metrics.value(metric), truth) <= 1e-11);
    }
  }));
}

TEST(SolverProperty, ConservesNodesAndTransactions) {
  EXPECT_TRUE(holds([] {
    const Scenario scenario = any_small_scenario();
    const Metrics m = solved(scenario);
    const double nodes = m.value(Metric::hot_nodes) + m.value(Metric::warm_nodes) + m.value(Metric::repair_nodes);
    RC_ASSERT(relative_error(nodes, scenario.cluster.nodes) <= 1e-12);
    // Throughput is summed from the time in consensus, and drops from the time at capacity.
    const double arrival = scenario.rates.arrival.rate();
    RC_ASSERT(relative_error(m.value(Metric::throughput) + arrival * m.value(Metric::drop_probability), arrival) <=
              1e-12);
    for (const Metric metric : m.present()) RC_ASSERT(m.value(metric) >= 0);
    RC_ASSERT(m.value(Metric::availability) <= 1 && m.value(Metric::drop_probability) <= 1);
  }));
}

TEST(SolverProperty, WithACrewForEachNodeRepairsBalanceFailures) {
  EXPECT_TRUE(holds([] {
    Scenario scenario = any_small_scenario();
    scenario.cluster.repair_crews = scenario.cluster.nodes;
    const Metrics m = solved(scenario);
    RC_ASSERT(relative_error(m.value(Metric::hot_nodes) * scenario.rates.failure.rate(),
                             m.value(Metric::repair_nodes) * scenario.rates.repair.rate()) <= 1e-12);
  }));
}

}  // namespace
}  // namespace pbftsim::test
