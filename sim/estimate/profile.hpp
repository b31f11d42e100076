// The metrics of each part of a period.
#pragma once

#include "model/evaluator.hpp"
#include "model/questions.hpp"
#include "sim/estimate/estimates.hpp"

namespace pbftsim::sim {

/// Empty if the runs kept no phases. A transaction counts in the phase in which it commits.
std::vector<Phase> profile_of(const Scenario& scenario, const Questions& questions, std::span<const Observations> runs,
                              Circumstances circumstances);

}  // namespace pbftsim::sim
