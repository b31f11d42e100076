#include "sim/simulation_evaluator.hpp"

#include "sim/methods/evaluate.hpp"

namespace pbftsim::sim {

void SimulationEvaluator::evaluate_each(std::span<const Scenario> batch, const Progress& progress,
                                        const Finished& finished) {
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const auto share = [&](std::size_t scenarios) {
      return static_cast<double>(scenarios) / static_cast<double>(batch.size());
    };
    finished(i, answer(batch[i], assignment_, runner_, part_of(progress, share(i), share(i + 1))));
  }
}

}  // namespace pbftsim::sim
