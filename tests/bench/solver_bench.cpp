#include <benchmark/benchmark.h>

#include "model/ctmc/exact_evaluator.hpp"
#include "model/ctmc/solver.hpp"
#include "tests/bench/comparison.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/whole_chain.hpp"

namespace pbftsim::bench {
namespace {

using test::paper;

double ours(const Scenario& scenario, const Questions& questions = {}) {
  return 1e3 * seconds_for("solve", [&] { benchmark::DoNotOptimize(ctmc::solve(scenario, questions)); });
}

/// Listing the chain's transitions is not counted against the peer.
double sparse_lu(const Scenario& scenario) {
  const test::WholeChain chain(scenario);
  return 1e3 * seconds_for("SparseLU", [&] { benchmark::DoNotOptimize(solve_sparse(chain)); });
}

Comparison speedup(const std::string& work, double our_time, double peer_time, double target) {
  return {work, our_time, peer_time, "ms", peer_time / our_time, Target::at_least, target};
}

Scenario medium(int capacity) {
  return paper({{"cluster.nodes", 30}, {"cluster.byzantine", 7}, {"cluster.queue_capacity", capacity}});
}

}  // namespace

Comparisons compare_memory() {
  const auto peak = [](const std::string& capacity) {
    return test::run_on_paper("solve", {"cluster.nodes=100", "cluster.byzantine=25", "rates.repair=66.67",
                                        "rates.promotion=69.33", "cluster.queue_capacity=" + capacity})
        .peak_megabytes;
  };
  const double large = peak("200");
  const double longer = peak("2000");
  const double lumped =
      test::run_on_paper("solve", {"cluster={nodes: 300, byzantine: 80, queue_capacity: 1000}", "rates.repair=200",
                                   "rates.promotion=208", "--method", "hierarchical"})
          .peak_megabytes;
  return {{"peak memory at 45M states, hierarchical, against a limit", lumped, 1000, "MB", lumped / 1000,
           Target::at_most, 1},
          {"peak memory at 1.03M states, against a limit", large, 300, "MB", large / 300, Target::at_most, 1},
          {"the same with ten times the queue, against itself", longer, large, "MB", longer / large, Target::at_most,
           1.02}};
}

Comparisons compare_solver() {
  const Scenario large = paper({{"cluster.nodes", 100},
                                {"cluster.byzantine", 25},
                                {"cluster.queue_capacity", 200},
                                {"rates.repair", 66.67},
                                {"rates.promotion", 69.33}});
  const Scenario many_up = paper({{"cluster.nodes", 40}});
  const Scenario huge = paper({{"cluster.nodes", 300},
                               {"cluster.byzantine", 80},
                               {"cluster.queue_capacity", 1000},
                               {"rates.repair", 200},
                               {"rates.promotion", 208}});
  const double our_large = ours(large);
  const double our_medium = ours(medium(50));
  const double peer_medium = sparse_lu(medium(50));
  const double longer = ours(medium(500));
  const std::vector batch(2000, paper());
  const auto on_cores = [&](int jobs) {
    return 1e3 * seconds_for("batch", [&] { ctmc::ExactEvaluator(jobs).evaluate(batch, ignore_progress); });
  };
  return {speedup("solve the default, against SparseLU", ours(paper()), sparse_lu(paper()), 60),
          speedup("solve 30 nodes, f = 7, capacity 50, against SparseLU", our_medium, peer_medium, 120),
          speedup("solve 1.03M states, against 8 SparseLU solves of the row above", our_large, 8 * peer_medium, 1),
          speedup("solve 45M states hierarchically, against the row above",
                  ours(huge, {.method = Method::hierarchical}), our_large, 1),
          speedup("solve 40 nodes, f = 3 (496 up states), against SparseLU", ours(many_up), sparse_lu(many_up), 1),
          {"solve 30 nodes with capacity 500, against capacity 50", longer, our_medium, "ms", longer / our_medium,
           Target::at_most, 11},
          speedup("solve a batch of 2,000 on two cores, against one", on_cores(2), on_cores(1), 1.8)};
}

}  // namespace pbftsim::bench
