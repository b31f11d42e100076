#include "tests/bench/comparison.hpp"
#include "tests/support/program.hpp"

namespace pbftsim::bench {

// Each point of this sweep is a task of its own, and is refused at once, so all the time goes into passing it.
Comparisons compare_mpi() {
  constexpr int kTasks = 20'000;
  const auto seconds = [](int tasks, bool shared) {
    const auto command = test::on_paper(
        "sweep", {"sweep={cluster.nodes: 1, rates.repair: {from: 1, to: 2, points: " + std::to_string(tasks) + "}}",
                  "--evaluator", "simulation"});
    return test::Process(shared ? test::on_ranks(2, command) : command).wait().seconds;
  };
  const double message =
      1e3 * (seconds(kTasks, true) - seconds(2, true) - seconds(kTasks, false) + seconds(2, false)) / kTasks;
  const double task =
      1e3 * test::run_on_paper("simulate", {"--metrics", "availability,response_time", "--jobs", "1"}).seconds;
  return {{"one task there and back over MPI, against simulating one point to ±1%", message, task, "ms", task / message,
           Target::at_least, 0}};
}

}  // namespace pbftsim::bench
