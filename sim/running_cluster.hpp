// Where each node and each transaction is, and who must be woken when that changes. The actors share one of these;
// SimGrid runs them one at a time, so it needs no lock.
#pragma once

#include <boost/circular_buffer.hpp>
#include <boost/intrusive/list.hpp>
#include <deque>

#include "sim/doorbell.hpp"
#include "sim/recorder.hpp"

namespace pbftsim::sim {

struct Node : boost::intrusive::list_base_hook<> {
  bool hot = true;
  Doorbell moved;  ///< Rings when the node is demoted or promoted.
};

class RunningCluster {
 public:
  /// All nodes start hot, and the queue empty.
  RunningCluster(const Cluster& cluster, Recorder& recorder);

  [[nodiscard]] std::deque<Node>& nodes() { return nodes_; }
  [[nodiscard]] bool up() const { return static_cast<int>(hot_.size()) >= needed_; }
  [[nodiscard]] bool has_spare() const { return static_cast<int>(hot_.size()) > needed_; }
  /// Whether no node will ever move again.
  [[nodiscard]] bool at_rest(const Rates& rates) const;

  /// Makes every node hot and new again.
  void start_afresh();

  void crash(Node& node);
  /// Waits for a crashed node that no crew has taken. First come, first served.
  Node& take_crashed_node();
  void repaired(Node& node);

  void wait_for_spare();
  void demote_oldest();
  void wait_for_warm_node();
  void promote_longest_waiting();

  void submit_transaction();
  /// Waits until there is a transaction and the service is up.
  void wait_for_round();
  /// Rings when the service goes down.
  [[nodiscard]] Doorbell& outage() { return outage_; }
  void commit_oldest();

 private:
  using Pool = boost::intrusive::list<Node>;

  [[nodiscard]] bool can_commit() const { return up() && !arrival_times_.empty(); }
  void leave_hot(Node& node, Pool& destination);
  void record(Event kind);

  int needed_;
  Recorder& recorder_;
  std::deque<Node> nodes_;
  Pool hot_;  ///< Like the other pools, in the order of entry.
  Pool warm_;
  Pool crashed_;
  int with_crews_ = 0;
  boost::circular_buffer<double> arrival_times_;
  Doorbell node_crashed_;
  Doorbell node_spare_;
  Doorbell node_warm_;
  Doorbell round_possible_;
  Doorbell outage_;
};

}  // namespace pbftsim::sim
