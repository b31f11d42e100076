// The studies behind the figures in docs/optimization.md.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "model/ctmc/exact_evaluator.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/paper_problem.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {
namespace {

void expect_to_beat_random_search(int nodes, std::uint64_t seed) {
  ctmc::ExactEvaluator solver(sim::usable_cores());
  Goals goals = paper_goals(seed);
  goals.baseline = true;
  const Search result = search(paper({{"cluster.nodes", nodes}}), goals, solver);
  const Volumes ours = paper_volumes(cost_and_response(result.found.front));
  const Volumes chance = paper_volumes(cost_and_response(result.baseline->front));
  fmt::print("{} nodes, seed {}: linear {:.2f} (random {:.2f}), log {:.2f} (random {:.2f})\n", nodes, seed, ours.linear,
             chance.linear, ours.log, chance.log);
  EXPECT_GT(ours.linear, chance.linear);
  EXPECT_GT(ours.log, chance.log);
  if (nodes != 15) return;
  EXPECT_GE(ours.linear, 0.995 * kBestKnown.linear);
  EXPECT_GE(ours.log, 0.995 * kBestKnown.log);
}

TEST(PaperSearch, ExactNearsTheBestKnownAndBeatsRandomSearch) {
  for (const int nodes : {15, 12, 20}) {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) expect_to_beat_random_search(nodes, seed);
  }
}

class SimulatedSearch : public testing::TestWithParam<std::uint64_t> {};

TEST_P(SimulatedSearch, NearsTheBestKnownWithin100MillionEvents) {
  EvaluatorFactory factory({}, sim::usable_cores());
  const EvaluatorFor evaluator_for = [&](const Effort& effort) {
    return factory.evaluator(recipe_for(effort, {{.seed = GetParam()}}));
  };
  Search result = search_with_noise(paper(), paper_goals(GetParam()), evaluator_for, {1e8});

  int intervals = 0;
  int covering = 0;
  for (Point& point : result.found.front) {
    const auto interval = point.evaluation.metrics[Metric::response_time].interval;
    point.evaluation.metrics = solved(with_settings(paper(), point.at));
    intervals += interval ? 1 : 0;
    covering += interval && interval->contains(point.evaluation.metrics.value(Metric::response_time)) ? 1 : 0;
  }
  const double share = paper_volumes(cost_and_response(result.found.front)).linear / kBestKnown.linear;
  fmt::print("seed {}: {:.2f}% with {} points and {} events; {} of {} intervals cover\n", GetParam(), 100 * share,
             result.found.front.size(), *result.events, covering, intervals);
  EXPECT_GE(share, 0.97);
  EXPECT_GE(intervals, 0.5 * static_cast<double>(result.found.front.size()));
  // The points share their streams, so on one seed their intervals miss together.
  EXPECT_GE(covering, 0.6 * intervals);
  EXPECT_LE(*result.events, 1e8);
}

INSTANTIATE_TEST_SUITE_P(PaperSearch, SimulatedSearch, testing::Range<std::uint64_t>(1, 6));

}  // namespace
}  // namespace pbftsim::test
