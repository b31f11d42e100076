// What is unsafe or wasteful in a cluster's layout, as far as counting its nodes can tell.
#pragma once

#include <vector>

#include "model/scenario.hpp"
#include "model/warning.hpp"

namespace pbftsim {

/// The scenario must have no flaw.
std::vector<Warning> advice_on(const Scenario& scenario);

}  // namespace pbftsim
