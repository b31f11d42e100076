// The pools at one moment, as a value from which a run can go on.
#pragma once

#include <vector>

namespace pbftsim::sim {

enum class Place { hot, warm, repair, restart };

/// A timer's state is the part of its draw that has elapsed, in units of its law's mean. What is left is no part of
/// the state, so runs from one state differ at once.
struct NodeState {
  int number;
  Place place;
  double age;
  double life_elapsed;
  double job_elapsed;  ///< Of its repair or restart.
};

struct SiteState {
  bool cut_off;
  double outage_elapsed;  ///< Of the wait for its next outage, or for the end of this one.
  double promotion_elapsed;
};

struct PoolState {
  std::vector<NodeState> nodes;  ///< Those of one place are in the order in which they are served.
  std::vector<SiteState> sites;  ///< One for a cluster that has none.
  double demotion_elapsed;
  double time_in_periods;
};

}  // namespace pbftsim::sim
