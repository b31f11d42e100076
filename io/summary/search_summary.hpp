// A search as a decision: what to run, what it gives and costs, what came second, and what would change the choice.
#pragma once

#include "io/summary/summary.hpp"

namespace pbftsim::io {

Summary summary_of(const Optimization& optimization, const Experiment& experiment);

}  // namespace pbftsim::io
