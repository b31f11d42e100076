#include "model/ctmc/solver.hpp"

#include <gmock/gmock.h>

#include "model/ctmc/exact_evaluator.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/reference.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/whole_chain.hpp"

namespace pbftsim::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

void expect_metrics(const Metrics& metrics, const std::map<Metric, double>& truth, double tolerance) {
  for (const auto& [metric, value] : truth) {
    EXPECT_LE(relative_error(metrics.value(metric), value), tolerance) << name_of(metric) << " should be " << value;
  }
}

TEST(Solver, MatchesEveryReferenceRowWithEveryInstructionSet) {
  ASSERT_EQ(reference_rows().size(), 16);
  for (const ctmc::Kernels& kernels : ctmc::available_kernels()) {
    for (const ReferenceRow& row : reference_rows()) {
      SCOPED_TRACE(row.name + " with " + std::string(kernels.name));
      expect_metrics(ctmc::solve(row.scenario, {}, ignore_progress, kernels).metrics, row.metrics, 1e-10);
    }
  }
}

TEST(Solver, MatchesSparseLUWhereManyStatesAreUp) {
  for (const int nodes : {21, 27}) {  // 78 and 171 up states: the blocked inverse, with a ragged last group.
    const WholeChain chain(paper({{"cluster.nodes", nodes}, {"cluster.queue_capacity", 6}}));
    const auto truth = chain.metrics(solve_sparse(chain));
    for (const ctmc::Kernels& kernels : ctmc::available_kernels()) {
      expect_metrics(ctmc::solve(chain.scenario, {}, ignore_progress, kernels).metrics, truth, 1e-9);
    }
  }
}

TEST(Solver, KeepsItsDigitsOnceDescentsStopChanging) {
  for (const double arrival : {1.0, 4.4, 9.0}) {
    const WholeChain chain(paper(
        {{"cluster.nodes", 2}, {"cluster.byzantine", 0}, {"cluster.queue_capacity", 90}, {"rates.arrival", arrival}}));
    expect_metrics(solved(chain.scenario), chain.metrics(solve_dense(chain)), 1e-11);
  }
}

TEST(Solver, WithoutFailuresIsAnMM1KQueue) {
  for (const double load : {0.01, 0.8, 3.0}) {
    const int k = 20;
    const double full = (1 - load) * std::pow(load, k) / (1 - std::pow(load, k + 1));
    const double length = load / (1 - load) - (k + 1) * std::pow(load, k + 1) / (1 - std::pow(load, k + 1));
    expect_metrics(solved(paper({{"rates.failure", 0}, {"rates.arrival", 5 * load}})),
                   {{Metric::availability, 1},
                    {Metric::unavailability, 0},
                    {Metric::drop_probability, full},
                    {Metric::queue_length, length},
                    {Metric::response_time, length / (5 * load * (1 - full))}},
                   1e-12);
  }
}

TEST(Solver, AtLoadOneEveryQueueLengthIsEquallyLikely) {
  expect_metrics(solved(paper({{"rates.failure", 0}, {"rates.arrival", 5}, {"cluster.queue_capacity", 99'999}})),
                 {{Metric::drop_probability, 1e-5}, {Metric::queue_length, 99'999 / 2.0}}, 1e-10);
}

TEST(Solver, ALongOverloadedQueueDoesNotOverflow) {
  // The queue is never empty, so the service commits whenever it is up.
  const double throughput = 5 * reference_row("paper-default").metrics.at(Metric::availability);
  expect_metrics(solved(paper({{"rates.arrival", 1e9}, {"cluster.queue_capacity", 5000}})),
                 {{Metric::throughput, throughput}, {Metric::response_time, 5000 / throughput}}, 1e-10);
}

TEST(Solver, SaysWhenAProbabilityUnderflows) {
  const Evaluation result = ctmc::solve(paper({{"rates.arrival", 1e-3}, {"cluster.queue_capacity", 500}}));
  EXPECT_EQ(result.metrics.value(Metric::drop_probability), 0);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("drop_probability is below")));
  EXPECT_LE(relative_error(result.metrics.value(Metric::throughput), 1e-3), 1e-12);
}

TEST(Solver, GivesNoResponseTimeForAServiceThatIsAllButNeverUp) {
  const Evaluation result =
      ctmc::solve(paper({{"cluster.nodes", 60}, {"cluster.byzantine", 19}, {"rates.repair", 1e-6}}));
  EXPECT_FALSE(std::isfinite(result.metrics.value(Metric::response_time)));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("response_time has no value")));
  EXPECT_LE(relative_error(result.metrics.value(Metric::hot_nodes), 1e-6 / 0.5), 1e-10);  // Failures balance repairs.
}

TEST(Solver, WithoutPromotionTheServiceStopsForGood) {
  const Evaluation result = ctmc::solve(paper({{"rates.promotion", 0}}));
  expect_metrics(result.metrics,
                 {{Metric::availability, 0}, {Metric::response_time, kInfinity}, {Metric::warm_nodes, 15}}, 0);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("stops for good")));
}

TEST(Solver, RatesSetOnlyTheScale) {
  for (const double factor : {1e-9, 1e9}) {
    auto truth = reference_row("paper-default").metrics;
    truth.erase(Metric::cost);
    truth[Metric::response_time] /= factor;
    truth[Metric::throughput] *= factor;
    expect_metrics(solved(with_rates_times(paper(), factor)), truth, 1e-12);
  }
}

TEST(ExactEvaluator, RefusesInPlaceAndSolvesTheRest) {
  const std::vector batch{paper({{"cluster.nodes", 9}}), paper({{"cluster.nodes", 3000}}),
                          paper({{"cluster.nodes", 12}}), paper()};
  const auto results = ctmc::ExactEvaluator(3).evaluate(batch, ignore_progress);
  EXPECT_THAT(results[0].refusal.value(), HasSubstr("3 Byzantine nodes need at least 10"));
  EXPECT_THAT(results[1].refusal.value(), HasSubstr("94594521 states"));  // 3001 * 3002 / 2 * 21
  expect_metrics(results[2].metrics, reference_row("paper-n12").metrics, 1e-10);
  expect_metrics(results[3].metrics, reference_row("paper-default").metrics, 1e-10);
  EXPECT_EQ(results[3].states, 2856);
}

TEST(ExactEvaluator, StopsWhenProgressThrows) {
  const std::vector batch(1000, paper());
  const Progress stop = [](std::string_view /*stage*/, double /*done*/) { throw std::range_error("stop"); };
  EXPECT_THROW(ctmc::ExactEvaluator(2).evaluate(batch, stop), std::range_error);
}

}  // namespace
}  // namespace pbftsim::test
