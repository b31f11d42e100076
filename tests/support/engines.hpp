// Both engines, one call each.
#pragma once

#include <cmath>

#include "jobs/evaluator_factory.hpp"
#include "model/ctmc/solver.hpp"
#include "sim/process/fork_pool.hpp"

namespace pbftsim::test {

/// Every metric of the paper's model.
inline Questions everything(std::vector<double> times = {}) {
  return {
      .metrics = metrics_about({Topic::pools, Topic::queue, Topic::outages, Topic::first_outage, Topic::percentiles}),
      .times = std::move(times)};
}

/// Intervals that miss once in a million.
inline SimulationSettings sure(SimulationSettings settings = {}) {
  settings.confidence = 0.999999;
  return settings;
}

inline Metrics solved(const Scenario& scenario, const Questions& questions = {}) {
  return ctmc::solve(scenario, questions).metrics;
}

inline Evaluation simulated(const Scenario& scenario, const SimulationSettings& settings = {},
                            const Questions& questions = {},
                            const std::optional<ValidationSettings>& validation = std::nullopt) {
  EvaluatorFactory factory(settings.platform, sim::usable_cores());
  return evaluate_one(*factory.evaluator({Recipe::Engine::simulation, {settings, questions, validation}}), scenario);
}

/// 0 for equal values, be they zero or infinite; NaN is as far as can be.
inline double relative_error(double value, double truth) {
  if (value == truth) return 0;
  const double error = std::abs(value - truth) / std::abs(truth);
  return std::isnan(error) ? kInfinity : error;
}

}  // namespace pbftsim::test
