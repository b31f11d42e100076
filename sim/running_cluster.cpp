#include "sim/running_cluster.hpp"

namespace pbftsim::sim {

RunningCluster::RunningCluster(const Cluster& cluster, Recorder& recorder)
    : needed_(cluster.needed()), recorder_(recorder), nodes_(cluster.nodes), arrival_times_(cluster.queue_capacity) {
  for (Node& node : nodes_) hot_.push_back(node);
}

bool RunningCluster::at_rest(const Rates& rates) const {
  return (hot_.empty() || !rates.failure.happens()) && (!has_spare() || !rates.demotion.happens()) &&
         (warm_.empty() || !rates.promotion.happens()) &&
         ((crashed_.empty() && with_crews_ == 0) || !rates.repair.happens());
}

void RunningCluster::start_afresh() {
  for (Pool* pool : {&hot_, &warm_, &crashed_}) pool->clear();
  with_crews_ = 0;
  for (Node& node : nodes_) {
    hot_.push_back(node);
    node.hot = true;
  }
  recorder_.restarted(static_cast<int>(nodes_.size()));
  for (Node& node : nodes_) node.moved.ring();
  if (has_spare()) node_spare_.ring();
}

void RunningCluster::crash(Node& node) {
  leave_hot(node, crashed_);
  record(Event::failure);
  if (!up()) outage_.ring();
  node_crashed_.ring();
}

Node& RunningCluster::take_crashed_node() {
  node_crashed_.wait_until([this] { return !crashed_.empty(); });
  Node& node = crashed_.front();
  crashed_.pop_front();
  ++with_crews_;
  return node;
}

void RunningCluster::repaired(Node& node) {
  --with_crews_;
  warm_.push_back(node);
  record(Event::repair);
  node_warm_.ring();
}

void RunningCluster::wait_for_spare() {
  node_spare_.wait_until([this] { return has_spare(); });
}

void RunningCluster::demote_oldest() {
  Node& node = hot_.front();
  leave_hot(node, warm_);
  record(Event::demotion);
  node.moved.ring();
  node_warm_.ring();
}

void RunningCluster::wait_for_warm_node() {
  node_warm_.wait_until([this] { return !warm_.empty(); });
}

void RunningCluster::promote_longest_waiting() {
  Node& node = warm_.front();
  warm_.pop_front();
  hot_.push_back(node);
  node.hot = true;
  record(Event::promotion);
  node.moved.ring();
  if (can_commit()) round_possible_.ring();
  if (has_spare()) node_spare_.ring();
}

void RunningCluster::submit_transaction() {
  const bool accepted = !arrival_times_.full();
  if (accepted) arrival_times_.push_back(recorder_.now());
  recorder_.arrived(accepted);
  record(Event::arrival);
  if (can_commit()) round_possible_.ring();
}

void RunningCluster::wait_for_round() {
  round_possible_.wait_until([this] { return can_commit(); });
}

void RunningCluster::commit_oldest() {
  recorder_.committed(recorder_.now() - arrival_times_.front());
  arrival_times_.pop_front();
  record(Event::consensus);
}

void RunningCluster::leave_hot(Node& node, Pool& destination) {
  hot_.erase(hot_.iterator_to(node));
  destination.push_back(node);
  node.hot = false;
}

void RunningCluster::record(Event kind) {
  recorder_.happened(kind, {.hot = static_cast<int>(hot_.size()),
                            .warm = static_cast<int>(warm_.size()),
                            .repair = static_cast<int>(crashed_.size()) + with_crews_,
                            .queued = static_cast<int>(arrival_times_.size()),
                            .up = up()});
}

}  // namespace pbftsim::sim
