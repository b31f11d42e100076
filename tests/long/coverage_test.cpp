// The study behind the coverage table in docs/statistics.md.
#include "tests/support/coverage.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/engines.hpp"

namespace pbftsim::test {
namespace {

void expect_honest_intervals(const CoverageCase& study, bool variance_reduction) {
  // Over 400 seeds a true 95% is measured to within 1.1%, so each range is 2.75 standard deviations either way.
  const SimulationSettings settings{.precision = variance_reduction ? 0.03 : 0.06,
                                    .variance_reduction = variance_reduction};
  const Coverage coverage = measure_coverage(study.scenario, settings, solved(study.scenario, everything()), 400);
  fmt::print("{}: {:.0f} events a run;", study.name, coverage.mean_events);
  for (const auto& [metric, share] : coverage.covered) fmt::print(" {} {:.2f}%", name_of(metric), 100 * share);
  fmt::print("\n");
  for (const Metric metric :
       {Metric::availability, Metric::response_time, Metric::response_time_p95, Metric::outage_frequency}) {
    EXPECT_GE(coverage.covered.at(metric), 0.92) << name_of(metric);
    EXPECT_LE(coverage.covered.at(metric), 0.98) << name_of(metric);
  }
}

class Intervals : public testing::TestWithParam<CoverageCase> {};

TEST_P(Intervals, CoverWithControls) { expect_honest_intervals(GetParam(), true); }
TEST_P(Intervals, CoverPlain) { expect_honest_intervals(GetParam(), false); }

INSTANTIATE_TEST_SUITE_P(Coverage, Intervals, testing::ValuesIn(coverage_cases()),
                         [](const auto& study) { return study.param.name; });

}  // namespace
}  // namespace pbftsim::test
