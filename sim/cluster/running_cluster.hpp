// Where each node and each transaction is, and who must be woken when that changes. The actors share one of these;
// SimGrid runs them one at a time, so it needs no lock.
#pragma once

#include <boost/circular_buffer.hpp>
#include <boost/intrusive/list.hpp>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sim/cluster/pool_state.hpp"
#include "sim/record/recorder.hpp"
#include "sim/record/system_class.hpp"
#include "sim/simgrid/event_timer.hpp"

namespace pbftsim::sim {

struct Node : boost::intrusive::list_base_hook<> {
  int number = 0;
  bool hot = true;
  bool restarting = false;
  bool renewed = false;  ///< Since its actor last looked: it has a new life ahead.
  double age = 0;        ///< When it last left or entered the hot pool.
  double born = 0;       ///< While it is hot: the time at which its age would have been 0.
  Doorbell moved;        ///< Rings when another actor moves it.
  const EventTimer* life = nullptr;
  const EventTimer* job = nullptr;  ///< Of its repair or restart, once that has begun.
  double job_elapsed = 0;           ///< Until then: how much of it counts as done.
};

class RunningCluster {
 public:
  /// All nodes start hot, and the queue empty.
  RunningCluster(const Scenario& scenario, Recorder& recorder);

  [[nodiscard]] std::deque<Node>& nodes() { return nodes_; }
  [[nodiscard]] bool up() const { return static_cast<int>(hot_.size()) >= needed_; }
  [[nodiscard]] bool has_spare() const { return static_cast<int>(hot_.size()) > needed_; }
  [[nodiscard]] int hot_count() const { return static_cast<int>(hot_.size()); }
  /// Their numbers, in rising order.
  [[nodiscard]] std::vector<int> hot_nodes() const;
  /// Whether no node will ever move again.
  [[nodiscard]] bool at_rest() const;

  /// Makes every node hot and new again.
  void start_afresh();
  /// For a hot node, before any actor runs.
  void set_age(Node& node, double age);

  /// As they were at a time since the last event.
  [[nodiscard]] std::vector<NodeState> node_states(double time) const;
  /// Puts the nodes there, and wakes nobody.
  void set_node_states(std::span<const NodeState> states);
  /// Wakes those who find work in the pools.
  void call_to_work();

  /// These two move a node where no actor does, as the moves are replayed.
  void take_out(Node& node, bool crashed);
  void bring_in(Node& node);

  void crash(Node& node);
  /// Waits for a crashed node that no crew has taken. First come, first served.
  Node& take_crashed_node();
  void repaired(Node& node);

  /// Only programs written for release 0.1.0 call this.
  void wait_for_spare();
  /// Rings when there may be one.
  [[nodiscard]] Doorbell& spare_news() { return node_spare_; }
  void demote_oldest();
  void wait_for_warm_node();
  void promote_longest_waiting();

  /// The time until a restart is due. None while the rules allow no restart.
  [[nodiscard]] std::optional<double> time_to_restart() const;
  /// Rings when that may have changed.
  [[nodiscard]] Doorbell& restart_news() { return restart_news_; }
  void restart_oldest();
  void restarted(Node& node);

  void submit_transaction();
  /// Waits until there is a transaction and the service is up.
  void wait_for_round();
  /// Rings when the service goes down; or where consensus depends on the hot pool, whenever that changes.
  [[nodiscard]] Doorbell& outage() { return outage_; }
  void commit_oldest();
  [[nodiscard]] bool queue_full() const { return arrival_times_.full(); }
  void wait_for_empty_queue();
  /// No round may be running.
  void clear_queue();
  /// Makes each transaction in it older by so much.
  void age_queue(double time);

  /// Hears of each node that leaves the hot pool.
  void watch_exits(std::function<void(int node, bool crashed)> watcher) { on_exit_ = std::move(watcher); }
  /// Hears of each node that enters or leaves it by an event, before any other actor runs. It must not wait.
  void watch_moves(std::function<void(int node, Event kind)> watcher) { on_move_ = std::move(watcher); }

 private:
  using Pool = boost::intrusive::list<Node>;

  [[nodiscard]] bool can_commit() const { return up() && !arrival_times_.empty(); }
  void enter_hot(Node& node);
  void leave_hot(Node& node);
  /// Wakes those who watch the hot pool.
  void announce(const Node* left = nullptr, bool crashed = false);
  [[nodiscard]] Census census() const;
  void record(Event kind) { recorder_.happened(kind, census()); }
  void record_move(const Node& node, Event kind);

  const Scenario& scenario_;
  int needed_ = scenario_.cluster.needed();
  Recorder& recorder_;
  std::deque<Node> nodes_;
  Pool hot_;      ///< The oldest first.
  Pool warm_;     ///< In the order of entry.
  Pool crashed_;  ///< Those that wait for a crew, in the order of entry.
  int with_crews_ = 0;
  int restarting_ = 0;
  boost::circular_buffer<double> arrival_times_;
  Doorbell node_crashed_;
  Doorbell node_spare_;
  Doorbell node_warm_;
  Doorbell round_possible_;
  Doorbell outage_;
  Doorbell restart_news_;
  Doorbell queue_empty_;
  std::function<void(int, bool)> on_exit_;
  std::function<void(int, Event)> on_move_;
  bool pool_sets_pace_ = pool_sets_pace(scenario_);
};

}  // namespace pbftsim::sim
