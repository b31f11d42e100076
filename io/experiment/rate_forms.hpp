// Notes how each rate was written, so that results can show it in the same way.
#pragma once

#include "io/experiment/experiment.hpp"
#include "io/yaml/value.hpp"

namespace pbftsim::io {

/// The way in a sweep or a search comes before that in the scenario. The document must have been read without error.
std::map<std::string, RateForm> rate_forms_in(const Value& root, const Scenario& scenario);

}  // namespace pbftsim::io
