#include "cli/commands.hpp"

namespace pbftsim::cli {
namespace {

io::Results simulate(const Request& request) {
  Evaluation simulated = evaluate_one(*request.engines.simulation(request.engines.in_depth()),
                                      request.experiment.scenario, request.progress);
  request.engines.add_causes(simulated, request.progress);
  io::Results results{"simulate", request.experiment, simulated, simulated.warnings};
  request.engines.add_timelines(results);
  return results;
}

}  // namespace

const Command kSimulate{
    .name = "simulate",
    .summary = "measure the metrics on SimGrid, with confidence intervals",
    .details =
        "The warm-up is found from the data. The run grows until simulation.targets reach "
        "simulation.precision, or simulation.max_events are spent.",
    .examples =
        "pbftsim simulate cluster.yaml\n"
        "pbftsim simulate cluster.yaml --set simulation.precision=0.5% --seed 7",
    .run = simulate,
};

}  // namespace pbftsim::cli
