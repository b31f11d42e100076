// How near a state is to an outage, and the states that wait to be followed from each such level.
#pragma once

#include <map>
#include <optional>

#include "sim/multiscale/disturbance.hpp"
#include "sim/multiscale/importance.hpp"
#include "sim/random/weighted_sample.hpp"

namespace pbftsim::sim {

/// A state's level is its votes. Where there are standbys, a vote counts two and a warm node one, so that to use a
/// standby up is a fall too. Every state in which the service is down has level 0.
class LevelScale {
 public:
  static constexpr int kDown = 0;

  explicit LevelScale(const Cluster& cluster)
      : needed_(cluster.needed()), voters_(cluster.voters()), standbys_(cluster.nodes - cluster.voters()) {}

  [[nodiscard]] int of(const Standing& standing) const {
    return standing.votes < needed_ ? kDown : standbys_ > 0 ? 2 * standing.votes + standing.reserves : standing.votes;
  }
  [[nodiscard]] int top() const { return of({voters_, standbys_, 0}); }
  [[nodiscard]] int lowest_up() const { return of({needed_, 0, 0}); }

 private:
  int needed_;
  int voters_;
  int standbys_;
};

/// A state from which paths start, with the event that takes it down to their level if that is still to happen.
struct Entrance {
  PoolState pools;
  DisturbanceTracker tracker;
  std::optional<Cause> cause{};
};

/// A site's outage jumps several levels, so entrances wait at many. Those of a level are kept apart by the number of
/// sites that are out, as they differ too much in their weight and their prospects to share a sample.
class WaitingEntrances {
 public:
  struct Group {
    int level;
    double weight;  ///< Of all that came.
    std::vector<WeightedSample<Entrance>::Entry> drawn;
  };

  WaitingEntrances(int paths, RandomStream& random) : paths_(paths), random_(random) {}

  void add(int level, int sites_out, Entrance entrance, double weight, double importance);
  /// The highest. None if none is left.
  std::optional<Group> take();

 private:
  struct Waiting {
    WeightedSample<Entrance> sample;
    double weight = 0;
  };

  int paths_;
  RandomStream& random_;
  std::map<std::pair<int, int>, Waiting> waiting_;  ///< By minus the level, and the sites that are out.
};

}  // namespace pbftsim::sim
