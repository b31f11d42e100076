#include "sim/simulation_evaluator.hpp"

#include "sim/answers.hpp"

namespace pbftsim::sim {

std::vector<Evaluation> SimulationEvaluator::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  std::vector<Evaluation> evaluations;
  const Progress by_scenario = [&](std::string_view /*stage*/, double /*done*/) {
    progress("simulating", static_cast<double>(evaluations.size()) / static_cast<double>(batch.size()));
  };
  for (const Scenario& scenario : batch) {
    evaluations.push_back(answer(scenario, assignment_, runner_, batch.size() == 1 ? progress : by_scenario));
  }
  return evaluations;
}

}  // namespace pbftsim::sim
