// The simulator as an evaluator.
#pragma once

#include <utility>

#include "sim/control/steady_state.hpp"

namespace pbftsim::sim {

/// Each scenario has the whole budget and the same random streams, so that neighbours differ by little noise.
class SimulationEvaluator final : public Evaluator {
 public:
  SimulationEvaluator(Assignment assignment, Runner runner)
      : assignment_(std::move(assignment)), runner_(std::move(runner)) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override {
    return collect(batch, progress);
  }
  void evaluate_each(std::span<const Scenario> batch, const Progress& progress, const Finished& finished) override;

 private:
  Assignment assignment_;
  Runner runner_;
};

}  // namespace pbftsim::sim
