// Rough values for many scenarios: good for ranking them, and not for reporting.
#pragma once

#include "model/settings.hpp"
#include "sim/runner.hpp"

namespace pbftsim::sim {

/// Gives each scenario one replication of about `max_events`, on the same random streams, and no intervals.
class ScreeningEvaluator final : public Evaluator {
 public:
  ScreeningEvaluator(SimulationSettings settings, Runner runner)
      : settings_(std::move(settings)), runner_(std::move(runner)) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override;

 private:
  SimulationSettings settings_;
  Runner runner_;
};

/// The simulator at a given effort: screening, or with intervals. A run length that was set by hand gives way.
std::unique_ptr<Evaluator> evaluator_for(const Effort& effort, SimulationSettings settings, const Runner& runner);

}  // namespace pbftsim::sim
