#include "sim/simulation_evaluator.hpp"

#include <utility>

#include "sim/study.hpp"

namespace pbftsim::sim {

SimulationEvaluator::SimulationEvaluator(SimulationSettings settings, Runner runner,
                                         std::optional<ValidationSettings> validation)
    : settings_(std::move(settings)), validation_(validation), runner_(std::move(runner)) {}

std::vector<Evaluation> SimulationEvaluator::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  std::vector<Evaluation> evaluations;
  const Progress by_scenario = [&](std::string_view /*stage*/, double /*done*/) {
    progress("simulating", static_cast<double>(evaluations.size()) / static_cast<double>(batch.size()));
  };
  for (const Scenario& scenario : batch) {
    evaluations.push_back(study(scenario, settings_, validation_, runner_, batch.size() == 1 ? progress : by_scenario));
  }
  return evaluations;
}

}  // namespace pbftsim::sim
