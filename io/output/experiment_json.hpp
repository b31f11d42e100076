// An experiment with its defaults filled in: itself a file that repeats the run.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/experiment/experiment.hpp"
#include "model/parameters.hpp"

namespace pbftsim::io {

using Json = nlohmann::ordered_json;

Json experiment_json(const Experiment& experiment);

Json names_json(std::span<const Metric> metrics);

/// A count is written as a whole number.
Json parameter_json(const Parameter& parameter, double value);

}  // namespace pbftsim::io
