#include "validation/validation.hpp"

#include <gmock/gmock.h>

#include "tests/support/engines.hpp"
#include "tests/support/real_clusters.hpp"
#include "tests/support/reference.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {
namespace {

Estimate measured(double value, double half_width) {
  return {value, Basis::measured, Interval{value - half_width, value + half_width},
          Interval{value - 2 * half_width, value + 2 * half_width}};
}

Validation validated(const Scenario& exact, const Scenario& other, const SimulationSettings& settings = {}) {
  const ValidationSettings judging;
  return validate(ctmc::solve(exact), simulated(other, settings, {}, judging), settings.targets, judging);
}

TEST(Verdict, AgreementNeedsTheWholeIntervalNearTheExactValue) {
  EXPECT_EQ(judge(Metric::response_time, 100, measured(101, 3), 0.05).verdict, Verdict::agree);
  const Finding wide = judge(Metric::response_time, 100, measured(100, 6), 0.05);
  EXPECT_EQ(wide.verdict, Verdict::inconclusive);
  EXPECT_THAT(wide.reason, testing::HasSubstr("simulation.max_events"));
}

TEST(Verdict, ASignificantGapDisagreesEvenWithinTheTolerance) {
  EXPECT_EQ(judge(Metric::response_time, 100, measured(101, 0.1), 0.05).verdict, Verdict::disagree);
}

TEST(Verdict, AProbabilityIsJudgedByItsDistanceFromTheNearerEnd) {
  EXPECT_EQ(judge(Metric::availability, 0.9999, measured(0.9999, 5e-5), 0.05).verdict, Verdict::inconclusive);
  EXPECT_EQ(judge(Metric::availability, 0.9999, measured(0.9999, 4e-6), 0.05).verdict, Verdict::agree);
}

TEST(Verdict, AOneSidedBoundCanDisagreeButNeverAgree) {
  const Estimate none_seen{0, Basis::rare, Interval{0, 1e-5}, Interval{0, 3e-5}};
  EXPECT_EQ(judge(Metric::drop_probability, 1e-9, none_seen, 0.99).verdict, Verdict::inconclusive);
  EXPECT_EQ(judge(Metric::drop_probability, 1e-3, none_seen, 0.99).verdict, Verdict::disagree);
}

TEST(Verdict, OnlyTargetsMustAgreeButAnyMetricCanDisagree) {
  const auto overall = [](const Estimate& queue, Metric target) {
    Evaluation exact;
    Evaluation other;
    exact.metrics.set(Metric::response_time, {2});
    exact.metrics.set(Metric::queue_length, {8});
    other.metrics.set(Metric::response_time, measured(2, 0.01));
    other.metrics.set(Metric::queue_length, queue);
    return validate(exact, other, std::vector{target}, {}).verdict;
  };
  EXPECT_EQ(overall(measured(8, 4), Metric::response_time), Verdict::agree);
  EXPECT_EQ(overall(measured(8, 4), Metric::queue_length), Verdict::inconclusive);
  EXPECT_EQ(overall(measured(9, 0.1), Metric::response_time), Verdict::disagree);
}

TEST(Harness, CatchesAFailureRateThatIsThreePercentOff) {
  EXPECT_EQ(validated(paper(), paper({{"rates.failure", 0.515}})).verdict, Verdict::disagree);
}

TEST(Harness, CatchesAThresholdOneLower) {
  EXPECT_EQ(validated(paper(), paper({{"cluster.min_active", 9}}), {.max_events = 3e6}).verdict, Verdict::disagree);
}

TEST(Harness, CatchesACapacityOneHigher) {
  EXPECT_EQ(validated(paper(), paper({{"cluster.queue_capacity", 21}})).verdict, Verdict::disagree);
}

TEST(Harness, CatchesASecondRepairCrew) {
  EXPECT_EQ(validated(paper(), paper({{"cluster.repair_crews", 2}}), {.max_events = 3e6}).verdict, Verdict::disagree);
}

TEST(Harness, CatchesEachAlterationOfAClusterWithNineNines) {
  const Scenario cluster = capacity_plan({{"cluster.nodes", 15}});
  for (const auto& [path, value] : {std::pair{"rates.failure", 1.05 * cluster.rates.failure.rate()},
                                    {"cluster.min_active", 9},
                                    {"cluster.repair_crews", 2}}) {
    const ValidationSettings judging{.tolerance = 0.2};
    const SimulationSettings settings{.precision = 0.1};
    const Evaluation other = simulated(capacity_plan({{"cluster.nodes", 15}, {path, value}}), settings, {}, judging);
    const Validation validation = validate(ctmc::solve(cluster), other, settings.targets, judging);
    EXPECT_EQ(validation.findings.at(Metric::unavailability).verdict, Verdict::disagree) << path;
  }
}

TEST(Harness, ARunFarTooShortIsInconclusive) {
  for (const SimulationSettings& settings :
       {SimulationSettings{.max_events = 2000}, SimulationSettings{.horizon = 1, .replications = 200, .warmup = 0},
        SimulationSettings{.horizon = 60, .replications = 4}}) {
    const Validation validation = validated(paper(), paper(), settings);
    EXPECT_EQ(validation.verdict, Verdict::inconclusive);
    for (const Metric metric : {Metric::availability, Metric::response_time, Metric::drop_probability}) {
      EXPECT_EQ(validation.findings.at(metric).verdict, Verdict::inconclusive) << name_of(metric);
    }
  }
}

TEST(Harness, ARunThatSeesNoDropOrOutageDoesNotAgreeOnThem) {
  const Scenario scenario = reference_row("tiny-drop").scenario;
  const Validation validation = validated(scenario, scenario, {.max_events = 5e6, .method = SimulationMethod::plain});
  EXPECT_EQ(validation.verdict, Verdict::inconclusive);
  for (const Metric metric : {Metric::availability, Metric::unavailability, Metric::drop_probability}) {
    EXPECT_EQ(validation.findings.at(metric).verdict, Verdict::inconclusive) << name_of(metric);
  }
  EXPECT_EQ(validation.findings.at(Metric::response_time).verdict, Verdict::agree);
}

}  // namespace
}  // namespace pbftsim::test
