// Reads simulation.platform: a shipped platform's name, a SimGrid file's path, or a table of round trips.
#pragma once

#include "io/yaml/document.hpp"
#include "model/platform.hpp"
#include "model/time_unit.hpp"

namespace pbftsim::io {

/// `source` is the experiment file's name.
Platform read_platform(const Value& value, TimeUnit unit, const std::string& source);

/// A warning that names the properties of its <config> which have no effect, if it has any.
std::optional<std::string> ignored_settings(const Platform& platform);

}  // namespace pbftsim::io
