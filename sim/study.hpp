// Simulates one scenario for as long as its settings ask. docs/statistics.md gives the method.
#pragma once

#include <optional>

#include "model/settings.hpp"
#include "sim/runner.hpp"

namespace pbftsim::sim {

/// Without `validation`, the run grows until the targets reach their precision. With it, earlier runs only size a
/// last one, on fresh streams, that can decide as many metrics as the budget allows.
Evaluation study(const Scenario& scenario, const SimulationSettings& settings,
                 const std::optional<ValidationSettings>& validation, const Runner& runner, const Progress& progress);

}  // namespace pbftsim::sim
