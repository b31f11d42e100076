#include "sim/multiscale/disturbance.hpp"

#include <algorithm>
#include <utility>

#include "sim/pbft/replicas.hpp"
#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {

bool halted(const Scenario& scenario, const RunningCluster& cluster) {
  if (!cluster.up() || !scenario.pbft || scenario.pbft->faulty == 0) return !cluster.up();
  return !pbft::have_quorum(scenario, cluster.hot_nodes());
}

DisturbanceTracker::DisturbanceTracker(const Replication& replication)
    : replication_(&replication), peak_arrival_rate_(peak_arrival_rate(replication.scenario)) {
  const Scenario& scenario = replication.scenario;
  if (scenario.pbft) primary_ = primary_moves(scenario) ? first_primary(replication) : scenario.pbft->faulty;
}

void DisturbanceTracker::pass(double duration) {
  if (!open_) return;
  open_->length += duration;
  (halted_ ? open_->halted_time : quiet_time_) += duration;
}

void DisturbanceTracker::moved(const RunningCluster& cluster, int node, Event kind, double time_in_periods) {
  const Scenario& scenario = replication_->scenario;
  if (!scenario.rates.arrival.happens()) return;
  const int primary_before = primary_;
  const bool view_change = scenario.pbft && follow_primary(cluster, node, kind);
  halted_ = halted(scenario, cluster);
  if (!open_ && (halted_ || view_change)) {
    open_ = {{cluster.hot_nodes(), primary_before}, time_in_periods};
    if (kind == Event::promotion) {
      std::erase(open_->before.hot, node);
    } else {
      open_->before.hot.push_back(node);
    }
  }
  if (!open_) return;
  open_->moves.push_back({open_->length, node, kind});
  if (view_change) stalled_time_ += longest_stall(scenario);
  if (halted_ || view_change) quiet_time_ = 0;
}

std::optional<double> DisturbanceTracker::time_to_settle() const {
  if (!open_ || halted_) return std::nullopt;
  const Settling& settling = multiscale_of(*replication_).settling;
  const double backlog = std::min<double>(replication_->scenario.cluster.queue_capacity,
                                          1.5 * peak_arrival_rate_ * (open_->halted_time + stalled_time_));
  return std::max(0.0, stalled_time_ + settling.from_empty + backlog * settling.per_transaction - quiet_time_);
}

Disturbance DisturbanceTracker::close() {
  stalled_time_ = 0;
  return *std::exchange(open_, std::nullopt);
}

bool DisturbanceTracker::follow_primary(const RunningCluster& cluster, int node, Event kind) {
  const int faulty = replication_->scenario.pbft->faulty;
  std::vector<int> honest = cluster.hot_nodes();
  std::erase_if(honest, [&](int other) { return other < faulty; });
  const bool lost = node == primary_ && kind != Event::promotion;
  const auto next = std::ranges::lower_bound(honest, primary_);
  if (!honest.empty()) primary_ = next == honest.end() ? honest.front() : *next;
  return lost && (kind == Event::failure || faulty > 0);  // A planned exit hands over, but perhaps to a faulty node.
}

}  // namespace pbftsim::sim
