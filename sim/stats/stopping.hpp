// How much longer a run must be.
#pragma once

#include <optional>
#include <span>

namespace pbftsim::stats {

/// With fewer independent episodes behind it than this, a mean is too skewed for a two-sided interval.
inline constexpr int kEnoughEpisodes = 32;

/// Where one metric stands, and where it should.
struct Aim {
  double width;                 ///< Its relative half-width now, unless it is rare.
  std::optional<int> episodes;  ///< If it is rare: the few that were seen.
  double goal;                  ///< The relative half-width to reach.
  double worst;                 ///< If even the whole budget leaves it wider than this, it is not worth the wait.
};

/// For a metric that has no interval yet, and for which any will do: the run grows by a modest step.
inline constexpr Aim kAnyInterval{1.5, std::nullopt, 1, 1};

struct Growth {
  double factor;  ///< The next run's length over this one's. At most 1 if there is nothing to gain.
  bool scouting;  ///< The next run only looks for rare events, and another may follow.
};

/// `affordable` is the largest factor that the budget allows.
Growth next_growth(std::span<const Aim> aims, double affordable);

}  // namespace pbftsim::stats
