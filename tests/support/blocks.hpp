// Clusters with blocks whose answers theory gives. Times are in seconds.
#pragma once

#include <cmath>

#include "io/experiment/experiment.hpp"
#include "model/text.hpp"
#include "tests/support/coverage.hpp"

namespace pbftsim::test {

/// Thirteen validators that are as good as never down, with these further sections.
inline io::Experiment sturdy_cluster(const std::string& arrival, const std::string& consensus,
                                     const std::string& sections) {
  return io::parse_experiment(
      text("time_unit: s\ncluster: {nodes: 13, quorum: qbft, repair_crews: each, queue_capacity: 500}\n"
           "rates: {failure: 60 d, repair: 20 min, promotion: instant, arrival: ",
           arrival, ", consensus: {law: deterministic, mean: ", consensus, "}}\n", sections),
      "test.yaml");
}

/// A block starts every 2 s and takes 0.3 s, so response times are uniform from 0.3 s to 2.3 s.
inline CoverageCase periodic_blocks() {
  CoverageCase study{"periodic blocks", sturdy_cluster("20", "0.3", "blocks: {period: 2}").scenario, {}};
  study.truth.set(Metric::response_time, {1.3});
  study.truth.set(Metric::queue_length, {20 * 1.3});
  study.truth.set(Metric::throughput, {20});
  study.truth.set(Metric::transactions_per_block, {40});
  for (const auto& [metric, share] : kPercentiles) study.truth.set(metric, {0.3 + 2 * share});
  return study;
}

/// Four validators, 10 ms apart one way, under a rotating leader. A block starts every 2 s, and a timeout fits in that.
inline io::Experiment rotating_validators(const std::vector<std::string>& changes = {}) {
  return io::parse_experiment(R"(
time_unit: s
cluster: {nodes: 4, quorum: qbft, repair_crews: each, queue_capacity: 100}
rates: {arrival: 1, failure: 60 d, repair: 8 h, promotion: instant}
blocks: {period: 2}
pbft: {leader: rotating, block_size: 0, vote_size: 0, sign: 0, verify: 0, view_timeout: 1}
simulation:
  platform: {bandwidth: 1 Gbps, unit: ms, round_trip: {a: {b: 20, c: 20, d: 20}, b: {c: 20, d: 20}, c: {d: 20}}})",
                              "test.yaml", {changes});
}

/// While just one of them is down, each fourth block waits out the timeout and the view change's one trip.
inline CoverageCase turns_of_a_crashed_validator() {
  const double down = 8.0 / (60 * 24 + 8);
  const double one_down = 4 * down * std::pow(1 - down, 3);
  const double up = std::pow(1 - down, 4) + one_down;
  CoverageCase study{"rotating leader", rotating_validators().scenario, {}};
  study.truth.set(Metric::view_change_frequency, {one_down / (4 * 2)});
  study.truth.set(Metric::commit_time, {0.03 + 1.01 * one_down / up / 4});
  study.truth.set(Metric::effective_availability, {up - one_down * 1.01 / (4 * 2)});
  return study;
}

}  // namespace pbftsim::test
