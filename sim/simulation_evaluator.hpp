// The simulator as an evaluator.
#pragma once

#include <optional>

#include "model/settings.hpp"
#include "sim/runner.hpp"

namespace pbftsim::sim {

/// Each scenario has the whole budget and the same random streams, so that neighbours differ by little noise.
class SimulationEvaluator final : public Evaluator {
 public:
  /// With `validation`, runs are sized for its verdicts, and estimates carry its wider intervals.
  SimulationEvaluator(SimulationSettings settings, Runner runner,
                      std::optional<ValidationSettings> validation = std::nullopt);

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override;

 private:
  SimulationSettings settings_;
  std::optional<ValidationSettings> validation_;
  Runner runner_;
};

}  // namespace pbftsim::sim
