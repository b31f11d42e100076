#include "sim/simulation_evaluator.hpp"

#include "sim/methods/evaluate.hpp"

namespace pbftsim::sim {

void SimulationEvaluator::evaluate_each(std::span<const Scenario> batch, const Progress& progress,
                                        const Finished& finished) {
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const Progress by_scenario = [&](std::string_view /*stage*/, double /*done*/) {
      progress("simulating", static_cast<double>(i) / static_cast<double>(batch.size()));
    };
    finished(i, answer(batch[i], assignment_, runner_, batch.size() == 1 ? progress : by_scenario));
  }
}

}  // namespace pbftsim::sim
