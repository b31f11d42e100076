// Mean times in a set of states that are all linked to each other.
#pragma once

#include <span>

#include "model/ctmc/numerics/kernels.hpp"

namespace pbftsim::ctmc {

/// Takes the rates between states (the diagonal is ignored, the padding must be zero) and each state's rate out of
/// the set. Leaves in entry (i, j) the mean time spent in j before leaving the set, from i. Uses up `exits`.
void invert_rates(const Block& rates, std::span<double> exits, const Kernels& kernels);

}  // namespace pbftsim::ctmc
