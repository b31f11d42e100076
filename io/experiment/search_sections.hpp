// Reads the `sweep` and `optimize` sections of an experiment file.
#pragma once

#include "io/yaml/document.hpp"
#include "optimizer/goals.hpp"

namespace pbftsim::io {

std::vector<SweepAxis> read_sweep(const Value& section, const Scenario& scenario);
Goals read_goals(const Value& section, const Scenario& scenario);

}  // namespace pbftsim::io
