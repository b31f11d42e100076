// The studies behind the coverage tables in docs/statistics.md and docs/multiscale.md.
#include "tests/support/coverage.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/blocks.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/real_clusters.hpp"
#include "tests/support/theory.hpp"

namespace pbftsim::test {
namespace {

// Over 400 seeds a true 95% is measured to within 1.1%, so the range is 2.75 standard deviations either way. Over 200
// it is 1.95 of them.
constexpr int kSeeds = 400;
constexpr int kFewerSeeds = 200;

void expect_honest(double share, std::string_view what) {
  EXPECT_GE(share, 0.92) << what;
  EXPECT_LE(share, 0.98) << what;
}

Coverage printed_coverage(const CoverageCase& study, const SimulationSettings& settings, int seeds) {
  Coverage coverage = measure_coverage(study, settings, seeds);
  fmt::print("{}: {:.0f} events a run;", study.name, coverage.mean_events);
  for (const auto& [metric, share] : coverage.covered) fmt::print(" {} {:.2f}%", name_of(metric), 100 * share);
  for (const auto& [metric, share] : coverage.missing)
    fmt::print("; no interval for {} {:.2f}%", name_of(metric), 100 * share);
  fmt::print("\n");
  std::fflush(stdout);
  return coverage;
}

void expect_honest_intervals(const CoverageCase& study, const SimulationSettings& settings, int seeds = kSeeds) {
  const Coverage coverage = printed_coverage(study, settings, seeds);
  for (const Metric metric : {Metric::availability, Metric::unavailability, Metric::response_time,
                              Metric::response_time_p95, Metric::response_time_p99, Metric::outage_frequency}) {
    if (study.truth.has(metric)) expect_honest(coverage.covered.at(metric), name_of(metric));
  }
  // Drops that a run hardly saw have a one-sided bound, which is cautious.
  if (!study.truth.has(Metric::drop_probability)) return;
  EXPECT_GE(coverage.covered.at(Metric::drop_probability), 0.92);
}

/// For intervals that carry an allowance, and so may cover more often than they claim. Dear studies have fewer seeds;
/// for any number, the bound is 2.75 standard deviations below 95%.
void expect_safe_intervals(const CoverageCase& study, const SimulationSettings& settings, int seeds) {
  for (const auto& [metric, share] : printed_coverage(study, settings, seeds).covered)
    EXPECT_GE(share, 0.95 - 2.75 * std::sqrt(0.95 * 0.05 / seeds)) << name_of(metric);
}

class Markov : public testing::TestWithParam<CoverageCase> {};
class Theory : public testing::TestWithParam<CoverageCase> {};
class Multiscale : public testing::TestWithParam<CoverageCase> {};

TEST_P(Markov, WithControls) { expect_honest_intervals(GetParam(), {.precision = 0.03}); }
TEST_P(Markov, WithoutControls) {
  expect_honest_intervals(GetParam(), {.precision = 0.06, .variance_reduction = false});
}

TEST_P(Theory, WithControls) {
  const SimulationSettings settings{.precision = 0.03, .method = SimulationMethod::plain};
  GetParam().scenario.rates.consensus.long_tailed() ? expect_safe_intervals(GetParam(), settings, 100)
                                                    : expect_honest_intervals(GetParam(), settings);
}

TEST_P(Multiscale, AsChosenByItself) {
  const std::vector<Metric> metrics = GetParam().truth.present();
  const Coverage coverage = printed_coverage(GetParam(), {.precision = 0.05, .targets = metrics}, kFewerSeeds);
  for (const auto& [metric, share] : coverage.covered) expect_honest(share, name_of(metric));
}

const auto kByName = [](const auto& study) { return study.param.name; };
const Questions kHeadlines{.metrics = {Metric::unavailability, Metric::response_time, Metric::drop_probability}};
INSTANTIATE_TEST_SUITE_P(Coverage, Markov,
                         testing::ValuesIn(coverage_cases({.metrics = metrics_about({Topic::pools, Topic::queue,
                                                                                     Topic::outages,
                                                                                     Topic::percentiles})})),
                         kByName);
INSTANTIATE_TEST_SUITE_P(Coverage, Theory, testing::ValuesIn(cases_beyond_the_chain()), kByName);
INSTANTIATE_TEST_SUITE_P(Coverage, Multiscale,
                         testing::Values(solved_capacity_plan(12, kHeadlines), solved_capacity_plan(15, kHeadlines),
                                         one_crew_lognormal(14)),
                         kByName);

TEST(Coverage, OfIntervalsAtFiftyPercent) {
  // At 50% too narrow and too wide both show. 80 intervals, of which fewer than 22 or more than 58 cover once in
  // 30,000 tries.
  double covered = 0;
  for (const CoverageCase& study : coverage_cases()) {
    const Coverage coverage = measure_coverage(study, {.confidence = 0.5, .precision = 0.035}, 16);
    covered += 16 * coverage.covered.at(Metric::response_time);
  }
  EXPECT_GE(covered, 22);
  EXPECT_LE(covered, 58);
}

void expect_safe_outages(const char* row, int seeds) {
  CoverageCase study{row, real_row(row).scenario, {}};
  for (const Metric metric : {Metric::unavailability, Metric::sla_miss_probability}) {
    if (real_row(row).truth.has(metric)) study.truth.set(metric, real_row(row).truth[metric]);
  }
  expect_safe_intervals(study, {.precision = 0.1, .targets = study.truth.present()}, seeds);
}

TEST(Coverage, OfSitesAndStandbys) {
  for (const char* row : {"one-standby", "6-in-3-zones", "4-owners"}) expect_safe_outages(row, kSeeds);
}

TEST(Coverage, OfLargeClustersWithSites) {
  for (const char* row : {"22-owners", "100-in-7-zones"}) expect_safe_outages(row, 100);
}

TEST(Coverage, OfAgingNodes) {
  const CoverageCase study = aging_with_a_crew_each();
  expect_honest_intervals(study, {.precision = 0.1, .targets = study.truth.present()}, kFewerSeeds);
}

TEST(Coverage, OfLongTailedConsensus) {
  for (const double variation : {2, 3}) {
    CoverageCase study{fmt::format("cv {}", variation),
                       paper({{"cluster.nodes", 1},
                              {"cluster.byzantine", 0},
                              {"cluster.queue_capacity", 1e5},
                              {"rates.arrival", 1},
                              {"rates.failure", 0}}),
                       {}};
    study.scenario.rates.consensus = Law::with_mean(Law::Kind::lognormal, 0.5, variation);
    study.truth.set(Metric::response_time, {0.5 + 0.25 * (1 + variation * variation)});  // Pollaczek and Khinchine.
    expect_safe_intervals(study, {.precision = 0.1, .max_events = 2e6}, 80);
  }
}

TEST(Coverage, OfTheProtocolByTheMultiscaleMethod) {
  const auto& [study, platform] = protocol_with_crashes(60 * kHoursInDay * kSecondsInHour);
  expect_safe_intervals(study, {.precision = 0.1, .platform = platform}, 100);
}

TEST(Coverage, OfTheProtocolInAPlainRun) {
  const auto& [study, platform] = protocol_under_load();
  expect_safe_intervals(study, {.precision = 0.05, .platform = platform, .method = SimulationMethod::plain}, 100);
}

TEST(Coverage, OfBlocks) {
  expect_safe_intervals(real_row("blocks-of-8"), {.precision = 0.03}, 100);
  expect_safe_intervals(periodic_blocks(), {.precision = 0.02, .targets = {Metric::response_time}}, 100);
}

TEST(Coverage, OfARotatingLeader) {
  const CoverageCase study = turns_of_a_crashed_validator();
  expect_safe_intervals(
      study,
      {.precision = 0.1, .targets = study.truth.present(), .platform = rotating_validators().simulation.platform}, 100);
}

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
