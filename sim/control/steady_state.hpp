// Simulates one scenario for as long as its settings ask. docs/statistics.md gives the method.
#pragma once

#include <optional>

#include "model/questions.hpp"
#include "model/settings.hpp"
#include "sim/estimate/estimates.hpp"
#include "sim/run/runner.hpp"

namespace pbftsim::sim {

struct Assignment {
  SimulationSettings settings;
  Questions questions{};
  /// Without it, the run grows until the targets reach their precision. With it, earlier runs only size a last one,
  /// on fresh streams, that can decide as many metrics as the budget allows.
  std::optional<ValidationSettings> validation{};
};

/// Takes out the questions that the settings rule out. Returns whether those that are left need transactions.
bool narrow_down(Assignment& assignment);

/// A validation's significance is shared equally among all that could differ by chance (Bonferroni).
Levels levels_for(const Scenario& scenario, const Assignment& assignment);

/// The long run of a valid, prepared scenario. `known` has the metrics that were found in another way.
Evaluation study(const Scenario& scenario, const Assignment& assignment, const Metrics& known, const Runner& runner,
                 const Progress& progress);

}  // namespace pbftsim::sim
