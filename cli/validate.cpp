#include "cli/commands.hpp"

namespace pbftsim::cli {
namespace {

io::Results validate_both(const Request& request) {
  const io::Experiment& experiment = request.experiment;
  Questions questions = request.engines.in_depth();
  questions.method = Method::exact;  // A gap to an approximation would say nothing about either engine.
  for (const Metric target : experiment.simulation.targets) questions.add(target);
  if (!experiment.simulation.transactions) std::erase_if(questions.metrics, about_transactions);
  const auto simulator = request.engines.simulation(questions, experiment.validation);
  const Evaluation exact = evaluate_one(*request.engines.exact(questions, true), experiment.scenario, request.progress);
  const Evaluation simulated = evaluate_one(*simulator, experiment.scenario, request.progress);

  std::vector<std::string> warnings;
  Engines::warn_of_assumptions(experiment.scenario, warnings);
  for (const std::string& warning : exact.warnings) warnings.push_back("exact: " + warning);
  for (const std::string& warning : simulated.warnings) warnings.push_back("simulated: " + warning);
  return {"validate", experiment, validate(exact, simulated, experiment.simulation.targets, experiment.validation),
          warnings, request.engines.timeline()};
}

}  // namespace

const Command kValidate{
    .name = "validate",
    .summary = "simulate and solve, and say whether the two agree",
    .details =
        "A metric agrees when its whole interval lies within validation.tolerance of the exact value, and "
        "disagrees when the gap is significant. The exit status is 0 for agree, 1 for disagree and 3 for "
        "inconclusive.",
    .examples =
        "pbftsim validate cluster.yaml\n"
        "pbftsim validate cluster.yaml --set validation.tolerance=2%",
    .run = validate_both,
};

}  // namespace pbftsim::cli
