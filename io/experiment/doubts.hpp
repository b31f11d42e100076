// What is read by the rules, but may well have been meant otherwise.
#pragma once

#include <string>
#include <vector>

#include "io/yaml/value.hpp"
#include "model/time_unit.hpp"

namespace pbftsim::io {

/// Adds a warning for each such value, anywhere under this one.
void add_doubts(const Value& value, TimeUnit unit, std::vector<std::string>& warnings);

}  // namespace pbftsim::io
