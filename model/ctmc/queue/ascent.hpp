// The stationary probabilities of the queue's levels, from empty upwards, out of what their elimination left.
#pragma once

#include <vector>

#include "model/ctmc/pools/environment.hpp"

namespace pbftsim::ctmc {

/// For each length of the queue, a probability for each state of the environment.
using Levels = std::vector<std::vector<double>>;

/// `eliminated` has a matrix for each level from just below the capacity down; its last stands for all lower ones
/// but 0. A down state's row says which up state comes next, and an up state's the times in each before a descent
/// ends. `empty` weighs the up states of level 0. Returns levels 0 to capacity - 1, scaled to add up to 1.
Levels ascend(const Environment& environment, const SplitEnvironment& split, const std::vector<Matrix>& eliminated,
              const std::vector<double>& empty, int capacity);

}  // namespace pbftsim::ctmc
