#include "sim/stats/stopping.hpp"

#include <algorithm>
#include <cmath>

namespace pbftsim::stats {
namespace {

constexpr double kScoutingStep = 8;
/// A rare event that a fortieth of the budget does not show will not be measured with all of it.
constexpr double kScoutWhileAffordable = 40;

/// The 95% half-width of a sum of so many episodes of exponential size: 2 sqrt(2 / n).
double width_from(int episodes) { return 2 * std::sqrt(2.0 / episodes); }

}  // namespace

Growth next_growth(std::span<const Aim> aims, double affordable) {
  double factor = 0;
  for (const Aim& aim : aims) {
    if (aim.episodes && affordable > kScoutWhileAffordable) return {kScoutingStep, true};
    if (aim.episodes && *aim.episodes * affordable < 2 * kEnoughEpisodes) continue;
    const double width = aim.episodes ? width_from(*aim.episodes) : aim.width;
    if (!std::isfinite(width) || width / std::sqrt(affordable) > aim.worst) continue;
    factor = std::max({factor, std::pow(width / aim.goal, 2), aim.episodes ? 2.0 : 0.0});
  }
  return {factor, false};
}

}  // namespace pbftsim::stats
