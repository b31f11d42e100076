// The sets of hot nodes, and the primaries among them, that a calibration tries.
#pragma once

#include <vector>

#include "sim/record/replication.hpp"

namespace pbftsim::sim {

/// The first so many nodes, with each of them in turn as the primary.
std::vector<Lineup> first_lineups(int hot);

struct Lineups {
  std::vector<Lineup> all;
  bool sampled;
};

/// Each set of so many nodes in which no site has more than its voters, with each primary. If that would be more than
/// `most` lineups, a random sample of so many, which is always the same.
Lineups lineups_of(const Scenario& scenario, int hot, int most);

}  // namespace pbftsim::sim
