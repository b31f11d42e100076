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

class Importance {
 public:
  explicit Importance(const Scenario& scenario);

  /// How much downtime a state promises beside others at its level, when `falls` more nodes must go for an outage.
  /// `next` is the event that is about to take one of its hot nodes, if any.
  [[nodiscard]] double of(const PoolState& state, std::optional<Event> next, int falls) const;

  /// The kinds of event for which a node that is away waits longest, and whose long draws cause the outages.
  [[nodiscard]] const std::vector<Event>& slow_returns() const { return slow_returns_; }

 private:
  int crews_;
  bool repair_ages_;
  Hazard repair_;
  double warm_;  ///< This and the next two: lower if a node in that place is hot again much sooner than others.
  double restarting_;
  double crashed_;
  std::vector<Event> slow_returns_;
};

/// The cumulative hazard that ends a wait: exponential, but now and then four times as large. Later draws of a path
/// are stretched less often, which keeps the variance of the product of their likelihood ratios bounded.
/// Multiplies `weight` by the likelihood ratio.
double stretched_hazard(int draws_before, RandomStream& random, double& weight);

}  // namespace pbftsim::sim
