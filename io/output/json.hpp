// Results as JSON. docs/results.md lists the fields.
#pragma once

#include <string>

#include "io/output/results.hpp"

namespace pbftsim::io {

/// Equal input gives equal bytes.
std::string to_json(const Results& results);

/// With its defaults filled in.
std::string to_json(const Experiment& experiment);

}  // namespace pbftsim::io
