// Blocks in the simulator, by both methods.
#include "tests/support/blocks.hpp"

#include <gmock/gmock.h>

#include <boost/math/distributions/poisson.hpp>

#include "sim/random/block_overflow.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/intervals.hpp"
#include "tests/support/real_clusters.hpp"

namespace pbftsim::test {
namespace {

void expect_truth_within(const CoverageCase& study, SimulationSettings settings) {
  settings.targets = study.truth.present();
  const Evaluation run = simulated(study.scenario, sure(settings), {.metrics = study.truth.present()});
  EXPECT_EQ(run.run->method, settings.method);
  for (const Metric metric : study.truth.present())
    expect_within(run.metrics, metric, study.truth.value(metric), settings.precision * 1.1);
}

TEST(BlockRounds, OfEightCoverTheReferenceToOnePercent) {
  expect_truth_within(real_row("blocks-of-8"), {.precision = 0.009, .method = SimulationMethod::plain});
}

TEST(BlockRounds, WithAPeriodGiveUniformResponseTimes) {
  for (const auto method : {SimulationMethod::plain, SimulationMethod::multiscale}) {
    CoverageCase study = periodic_blocks();
    if (method == SimulationMethod::plain) study.scenario.rates.failure = 0;
    expect_truth_within(study, {.precision = 0.03, .method = method});
  }
}

TEST(BlockRounds, BackToBackTakeOneAndAHalfRounds) {
  CoverageCase study{"", sturdy_cluster("200", "0.1", "blocks: {size: unlimited}").scenario, {}};
  study.truth.set(Metric::response_time, {0.15});
  study.truth.set(Metric::transactions_per_block, {20});
  expect_truth_within(study, {.precision = 0.01, .method = SimulationMethod::multiscale});
}

TEST(BlockRounds, StartEvenIfNothingWaits) {
  CoverageCase study{"", sturdy_cluster("0.1", "3", "blocks: {period: 2}").scenario, {}};
  study.scenario.rates.failure = 0;
  study.truth.set(Metric::response_time, {4.5});  // A round outlasts the period, so each follows the last at once.
  study.truth.set(Metric::transactions_per_block, {0.3});
  expect_truth_within(study, {.precision = 0.03, .method = SimulationMethod::plain});
}

TEST(BlockRounds, OfOneAreThePapersRounds) {
  CoverageCase study{"", paper(), {}};
  study.scenario.blocks = Blocks{1};
  study.truth =
      solved(study.scenario, {.metrics = {Metric::response_time, Metric::throughput, Metric::transactions_per_block}});
  EXPECT_EQ(study.truth.value(Metric::response_time), solved(paper()).value(Metric::response_time));
  expect_truth_within(study, {.precision = 0.05, .method = SimulationMethod::plain});
}

TEST(BlockRounds, KeepTheirTransactionsWhenThePaceChanges) {
  // The hot pool changes several times in a round, but each size has the same rate, and the service is never down.
  CoverageCase study = real_row("blocks-of-8");
  study.scenario.cluster = {.nodes = 2, .queue_capacity = 30, .min_active = 1};
  const double rate = study.scenario.rates.consensus.rate();
  study.scenario.rates.consensus = Law::by_hot_nodes({{1, rate}, {2, rate}});
  study.scenario.rates.demotion = study.scenario.rates.promotion = 3 * rate;
  expect_truth_within(study, {.precision = 0.08, .method = SimulationMethod::plain});
}

TEST(SlowBlockRounds, AreAlikeByBothMethodsThroughOutages) {
  const Scenario scenario = scenario_from(R"(
time_unit: s
cluster: {nodes: 4, quorum: qbft, repair_crews: each, queue_capacity: 40}
rates: {arrival: 4, consensus: 0.3 s, failure: 1500 s, repair: 100 s, promotion: instant}
blocks: {size: 10, period: 1})");
  const Questions questions{
      .metrics = {Metric::response_time, Metric::drop_probability, Metric::transactions_per_block}};
  const auto by = [&](SimulationMethod method) {
    return simulated(scenario, sure({.precision = 0.2, .targets = questions.metrics, .method = method}), questions);
  };
  expect_alike(by(SimulationMethod::plain), by(SimulationMethod::multiscale));
}

TEST(BlockOverflow, IsBoundedFromAbove) {
  // With rounds that take no time, each period starts with an empty queue, and drops what is beyond its capacity.
  const boost::math::poisson arrivals(10);
  const sim::BlockService service{Law::with_mean(Law::Kind::deterministic, 1e-12), 1, 1e6};
  for (const int capacity : {15, 40, 80}) {
    double share = 0;
    for (int beyond = 1; beyond < 100; ++beyond) share += beyond * pdf(arrivals, capacity + beyond) / 10;
    EXPECT_GE(sim::most_dropped_in_blocks(10, service, capacity), share);
  }
  EXPECT_LT(sim::most_dropped_in_blocks(10, service, 80), 1e-20);
  EXPECT_GE(sim::most_dropped_in_blocks(60, {10, 0, 8}, 30),
            real_row("blocks-of-8").truth.value(Metric::drop_probability));
  EXPECT_FALSE(sim::most_dropped_in_blocks(10, {Law::with_mean(Law::Kind::lognormal, 1, 2), 0, 100}, 1000));
}

}  // namespace
}  // namespace pbftsim::test
