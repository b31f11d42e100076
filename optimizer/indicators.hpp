// The quality of a front, as a number.
#pragma once

#include <vector>

#include "optimizer/ranking.hpp"

namespace pbftsim {

/// Past this many objectives the exact hypervolume of thousands of points takes hours.
inline constexpr std::size_t kMostObjectivesForExactVolume = 3;

/// The volume that the points dominate, up to `reference`. With more objectives than the above, an estimate from a
/// fixed sample of the box between `ideal` and `reference`.
double hypervolume(std::vector<Objectives> points, const Objectives& reference, const Objectives& ideal = {});

/// Schott's spacing: the standard deviation of the city-block distance from each point to its nearest neighbour.
double spacing(std::vector<Objectives> points);

}  // namespace pbftsim
