// Reads the `uncertainty` section.
#pragma once

#include "io/experiment/experiment.hpp"
#include "io/yaml/value.hpp"

namespace pbftsim::io {

/// The experiment's scenario, sweep and search must have been read.
Uncertainty read_uncertainty(const Value& section, const Experiment& experiment, std::vector<std::string>& warnings);

}  // namespace pbftsim::io
