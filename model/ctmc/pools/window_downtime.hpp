// The downtime within a window that begins in the long run. docs/solver.md gives the method.
#pragma once

#include <functional>
#include <span>

#include "model/ctmc/pools/environment.hpp"

namespace pbftsim::ctmc {

struct WindowChance {
  double value;  ///< NaN if the inversion does not settle.
  double noise;  ///< What rounding may have added to it.
};

/// The chance of more than `downtime` in a window of that `length`. `on_step` is called often, and may throw.
WindowChance chance_of_more_downtime(const Environment& environment, std::span<const double> probability,
                                     double downtime, double length, const std::function<void()>& on_step);

/// About how many factorisations that takes.
inline constexpr double kWindowFactorisations = 400;

}  // namespace pbftsim::ctmc
