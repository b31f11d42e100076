// What steers the effort of splitting to the paths that matter. All of it is weighted back, so it changes only the
// variance.
#pragma once

#include <optional>
#include <vector>

#include "sim/cluster/pool_state.hpp"
#include "sim/random/hazard.hpp"
#include "sim/random/random.hpp"
#include "sim/record/replication.hpp"

namespace pbftsim::sim {

/// An event that is about to take votes.
struct Cause {
  Event kind;
  int actor;  ///< The node that crashes, or the site that goes out.
};

class Importance {
 public:
  explicit Importance(const Scenario& scenario);

  /// How much downtime a state promises beside others at its level, when `falls` more votes must go for an outage
  /// after `next`.
  [[nodiscard]] double of(const PoolState& state, std::optional<Cause> next, int falls) const;

  /// Whether such a wait is among the longest for which a vote is away, so that its long draws cause the outages.
  [[nodiscard]] bool is_slow_return(const Law& law) const;

 private:
  /// How long one of its nodes is away from each place, and how long the whole site is.
  struct Absences {
    double warm;
    double restarting;
    double crashed;
    double cut_off;
    int crews;
    std::optional<Hazard> repair;  ///< This and the next, if they have a memory.
    std::optional<Hazard> recovery;
  };

  std::vector<Absences> sites_;
  std::vector<int> homes_;
  double longest_ = 0;
  bool has_sites_;
  bool return_soon_;
};

/// The cumulative hazard that ends a wait: exponential, but now and then four times as large. Later draws of a path
/// are stretched less often, which keeps the variance of the product of their likelihood ratios bounded.
/// Multiplies `weight` by the likelihood ratio.
double stretched_hazard(int draws_before, RandomStream& random, double& weight);

}  // namespace pbftsim::sim
