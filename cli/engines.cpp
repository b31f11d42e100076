#include "cli/engines.hpp"

#include "model/ctmc/exact_evaluator.hpp"
#include "sim/screening_evaluator.hpp"
#include "sim/simulation_evaluator.hpp"
#include "sim/timeline.hpp"

namespace pbftsim::cli {

std::unique_ptr<Evaluator> Engines::exact() const { return std::make_unique<ctmc::ExactEvaluator>(options_.jobs); }

std::unique_ptr<Evaluator> Engines::simulation(const std::optional<ValidationSettings>& validation) {
  return std::make_unique<sim::SimulationEvaluator>(experiment_.simulation, runner(), validation);
}

std::unique_ptr<Evaluator> Engines::simulation(const Effort& effort) {
  return sim::evaluator_for(effort, experiment_.simulation, runner());
}

Timeline Engines::timeline() {
  return options_.out ? sim::record_timeline(experiment_.scenario, experiment_.simulation, runner()) : Timeline{};
}

const sim::Runner& Engines::runner() {
  if (!runner_) runner_.emplace(experiment_.simulation.platform, options_.jobs);
  return *runner_;
}

}  // namespace pbftsim::cli
