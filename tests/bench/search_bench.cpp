#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "model/ctmc/exact_evaluator.hpp"
#include "model/ctmc/solver.hpp"
#include "sim/process/fork_pool.hpp"
#include "tests/bench/comparison.hpp"
#include "tests/support/paper_problem.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/whole_chain.hpp"

namespace pbftsim::bench {
namespace {

/// The same problem for pagmo's own NSGA-II, on our solver.
struct StockProblem {
  [[nodiscard]] static pagmo::vector_double fitness(const pagmo::vector_double& x) {
    const Metrics metrics =
        ctmc::solve(test::paper({{"rates.repair", x[0]}, {"rates.demotion", x[1]}, {"rates.promotion", x[2]}})).metrics;
    return {metrics.value(Metric::cost), metrics.value(Metric::response_time)};
  }
  [[nodiscard]] static std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() {
    return {{1, 0.1, 3}, {10, 30, 15}};
  }
  [[nodiscard]] static std::size_t get_nobj() { return 2; }
};

}  // namespace

Comparisons compare_search() {
  ctmc::ExactEvaluator solver(sim::usable_cores());
  Search found;
  const double ours = seconds_for("search", [&] { found = search(test::paper(), test::paper_goals(1), solver); });

  std::vector<Objectives> stock_front;
  const double stock = seconds_for("pagmo", [&] {
    // It refuses a population of 50; 52 for 192 generations is the same budget.
    const pagmo::population first(pagmo::problem(StockProblem{}), 52, 1);
    stock_front = pagmo::nsga2(192, 0.95, 10, 0.01, 50, 1).evolve(first).get_f();
  });
  const test::WholeChain chain(test::paper());
  const double limit = 150 * seconds_for("SparseLU", [&] { solve_sparse(chain); });

  const double our_volume = test::paper_volumes(test::cost_and_response(found.found.front)).linear;
  const double stock_volume = test::paper_volumes(stock_front).linear;
  return {{"the paper's search, against 150 SparseLU solves of the default", ours, limit, "s", limit / ours,
           Target::at_least, 1},
          {"the same, against pagmo::nsga2 on our solver", ours, stock, "s", stock / ours, Target::at_least, 1},
          {"its linear hypervolume, against pagmo::nsga2's", our_volume, stock_volume, "", our_volume / stock_volume,
           Target::at_least, 1}};
}

}  // namespace pbftsim::bench
