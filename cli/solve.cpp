#include "cli/commands.hpp"

namespace pbftsim::cli {
namespace {

io::Results solve(const Request& request) {
  const Evaluation exact = evaluate_one(*request.engines.exact(), request.experiment.scenario, request.progress);
  return {"solve", request.experiment, exact, exact.warnings};
}

}  // namespace

const Command kSolve{
    .name = "solve",
    .summary = "compute the exact metrics from the Markov chain",
    .details = "The solver is direct: it does not iterate, and tiny probabilities keep all their digits.",
    .examples =
        "pbftsim solve cluster.yaml\n"
        "pbftsim solve cluster.yaml --set cluster.nodes=20 --set 'rates.failure=30 d' --format json",
    .run = solve,
};

}  // namespace pbftsim::cli
