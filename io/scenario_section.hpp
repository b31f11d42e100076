// Reads the parts of an experiment file that describe the system.
#pragma once

#include "io/document.hpp"
#include "model/scenario.hpp"

namespace pbftsim::io {

/// From `time_unit`, `cluster`, `rates` and `costs`.
Scenario read_scenario(const Value& root);

}  // namespace pbftsim::io
