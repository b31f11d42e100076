// The study behind the coverage tables in docs/statistics.md.
#include "tests/support/coverage.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/engines.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/theory.hpp"

namespace pbftsim::test {
namespace {

// Over 400 seeds a true 95% is measured to within 1.1%, so the range is 2.75 standard deviations either way.
constexpr int kSeeds = 400;

void expect_honest(double share, std::string_view what) {
  EXPECT_GE(share, 0.92) << what;
  EXPECT_LE(share, 0.98) << what;
}

void expect_honest_intervals(const CoverageCase& study, const SimulationSettings& settings) {
  const Coverage coverage = measure_coverage(study, settings, kSeeds);
  fmt::print("{}: {:.0f} events a run;", study.name, coverage.mean_events);
  for (const auto& [metric, share] : coverage.covered) fmt::print(" {} {:.2f}%", name_of(metric), 100 * share);
  for (const auto& [metric, share] : coverage.missing)
    fmt::print("; no interval for {} {:.2f}%", name_of(metric), 100 * share);
  fmt::print("\n");
  for (const Metric metric :
       {Metric::availability, Metric::response_time, Metric::response_time_p95, Metric::outage_frequency}) {
    if (study.truth.has(metric)) expect_honest(coverage.covered.at(metric), name_of(metric));
  }
}

class Markov : public testing::TestWithParam<CoverageCase> {};
class Theory : public testing::TestWithParam<CoverageCase> {};

TEST_P(Markov, WithControls) { expect_honest_intervals(GetParam(), {.precision = 0.03}); }
TEST_P(Markov, Plain) { expect_honest_intervals(GetParam(), {.precision = 0.06, .variance_reduction = false}); }
TEST_P(Theory, WithControls) { expect_honest_intervals(GetParam(), {.precision = 0.03}); }

const auto kByName = [](const auto& study) { return study.param.name; };
INSTANTIATE_TEST_SUITE_P(Coverage, Markov,
                         testing::ValuesIn(coverage_cases({.metrics = metrics_about({Topic::pools, Topic::queue,
                                                                                     Topic::outages,
                                                                                     Topic::percentiles})})),
                         kByName);
INSTANTIATE_TEST_SUITE_P(Coverage, Theory, testing::ValuesIn(cases_beyond_the_chain()), kByName);

TEST(Coverage, FromTheStart) {
  const Questions questions{.metrics = {Metric::mean_time_to_first_outage}, .times = {2}};
  const Evaluation truth = ctmc::solve(paper(), questions);
  double first_outage = 0;
  double transient = 0;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const Evaluation run = simulated(paper(), {.seed = seed, .targets = {}, .max_events = 1e6}, questions);
    const Metric metric = Metric::mean_time_to_first_outage;
    first_outage += run.metrics[metric].interval.value().contains(truth.metrics.value(metric)) ? 1.0 / kSeeds : 0;
    transient += run.transient[0].availability.interval.value().contains(truth.transient[0].availability.value)
                     ? 1.0 / kSeeds
                     : 0;
  }
  fmt::print("mean_time_to_first_outage {:.2f}%, availability at 2 ms {:.2f}%\n", 100 * first_outage, 100 * transient);
  expect_honest(first_outage, "first outage");
  expect_honest(transient, "transient");
}

}  // namespace
}  // namespace pbftsim::test
