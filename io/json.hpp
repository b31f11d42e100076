// Results as JSON. docs/results.md lists the fields.
#pragma once

#include <string>

#include "io/results.hpp"

namespace pbftsim::io {

/// Equal input gives equal bytes.
std::string to_json(const Results& results);

}  // namespace pbftsim::io
