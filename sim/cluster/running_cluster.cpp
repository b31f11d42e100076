#include "sim/cluster/running_cluster.hpp"

#include <algorithm>
#include <limits>

#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {

RunningCluster::RunningCluster(const Scenario& scenario, Recorder& recorder)
    : scenario_(scenario),
      recorder_(recorder),
      nodes_(scenario.cluster.nodes),
      arrival_times_(scenario.cluster.queue_capacity) {
  for (Node& node : nodes_) {
    node.number = hot_count();
    hot_.push_back(node);
  }
}

std::vector<int> RunningCluster::hot_nodes() const {
  std::vector<int> numbers;
  for (const Node& node : nodes_) {
    if (node.hot) numbers.push_back(node.number);
  }
  return numbers;
}

bool RunningCluster::at_rest() const {
  const Rates& rates = scenario_.rates;
  return !restarts(scenario_) && (hot_.empty() || !rates.failure.happens()) &&
         (!has_spare() || !rates.demotion.happens()) && (warm_.empty() || !rates.promotion.happens()) &&
         ((crashed_.empty() && with_crews_ == 0) || !rates.repair.happens());
}

void RunningCluster::start_afresh() {
  for (Pool* pool : {&hot_, &warm_, &crashed_}) pool->clear();
  with_crews_ = restarting_ = 0;
  for (Node& node : nodes_) {
    node.age = 0;
    node.renewed = true;
    node.restarting = false;
    node.job = nullptr;
    enter_hot(node);
  }
  recorder_.started_afresh(static_cast<int>(nodes_.size()));
  for (Node& node : nodes_) node.moved.ring();
  announce();
}

void RunningCluster::set_age(Node& node, double age) {
  leave_hot(node);
  node.age = age;
  enter_hot(node);
}

std::vector<NodeState> RunningCluster::node_states(double time) const {
  std::vector<NodeState> states;
  states.reserve(nodes_.size());
  const auto add = [&](const Node& node, Place place) {
    states.push_back({node.number, place, node.hot ? time - node.born : node.age,
                      node.renewed ? 0 : node.life->elapsed_at(time),
                      node.job != nullptr ? node.job->elapsed_at(time) : node.job_elapsed});
  };
  for (const Node& node : hot_) add(node, Place::hot);
  for (const Node& node : warm_) add(node, Place::warm);
  for (const Node& node : nodes_) {
    if (!node.is_linked()) add(node, node.restarting ? Place::restart : Place::repair);
  }
  for (const Node& node : crashed_) add(node, Place::repair);
  return states;
}

void RunningCluster::set_node_states(std::span<const NodeState> states) {
  for (Pool* pool : {&hot_, &warm_, &crashed_}) pool->clear();
  with_crews_ = restarting_ = 0;
  for (const NodeState& state : states) {
    Node& node = nodes_[state.number];
    node.hot = state.place == Place::hot;
    node.restarting = state.place == Place::restart;
    node.renewed = false;
    node.age = state.age;
    node.born = recorder_.now() - state.age;
    node.job = nullptr;
    node.job_elapsed = state.job_elapsed;
    if (node.restarting) {
      ++restarting_;
    } else {
      (node.hot ? hot_ : state.place == Place::warm ? warm_ : crashed_).push_back(node);
    }
  }
  recorder_.changed(census());
}

void RunningCluster::call_to_work() {
  for (std::size_t waiting = crashed_.size(); waiting > 0; --waiting) node_crashed_.ring();
  if (!warm_.empty()) node_warm_.ring();
  announce();
}

void RunningCluster::take_out(Node& node, bool crashed) {
  leave_hot(node);
  recorder_.changed(census());
  announce(&node, crashed);
}

void RunningCluster::bring_in(Node& node) {
  node.age = 0;
  enter_hot(node);
  recorder_.changed(census());
  announce();
}

void RunningCluster::crash(Node& node) {
  leave_hot(node);
  node.age = 0;
  node.renewed = true;
  crashed_.push_back(node);
  record_move(node, Event::failure);
  announce(&node, true);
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
  node.job = nullptr;
  warm_.push_back(node);
  record(Event::repair);
  node_warm_.ring();
}

void RunningCluster::wait_for_spare() {
  node_spare_.wait_until([this] { return has_spare(); });
}

void RunningCluster::demote_oldest() {
  Node& node = hot_.front();
  leave_hot(node);
  warm_.push_back(node);
  record_move(node, Event::demotion);
  announce(&node);
  node.moved.ring();
  node_warm_.ring();
}

void RunningCluster::wait_for_warm_node() {
  node_warm_.wait_until([this] { return !warm_.empty(); });
}

void RunningCluster::promote_longest_waiting() {
  Node& node = warm_.front();
  warm_.pop_front();
  enter_hot(node);
  record_move(node, Event::promotion);
  node.moved.ring();
  announce();
}

std::optional<double> RunningCluster::time_to_restart() const {
  const Rejuvenation& rules = *scenario_.rejuvenation;
  if (hot_.empty() || (rules.safe && (restarting_ > 0 || !has_spare()))) return std::nullopt;
  const double left = hot_.front().born + rules.after - recorder_.now();
  // A wait that is too short for the clock to resolve would never bring the restart nearer.
  return left > 8 * std::numeric_limits<double>::epsilon() * (recorder_.now() + rules.after) ? left : 0;
}

void RunningCluster::restart_oldest() {
  Node& node = hot_.front();
  leave_hot(node);
  node.age = 0;
  node.renewed = node.restarting = true;
  ++restarting_;
  record_move(node, Event::restart);
  announce(&node);
  node.moved.ring();
}

void RunningCluster::restarted(Node& node) {
  node.restarting = false;
  node.job = nullptr;
  --restarting_;
  warm_.push_back(node);
  recorder_.changed(census());
  node_warm_.ring();
  restart_news_.ring();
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
  if (arrival_times_.empty()) queue_empty_.ring();
}

void RunningCluster::wait_for_empty_queue() {
  queue_empty_.wait_until([this] { return arrival_times_.empty(); });
}

void RunningCluster::clear_queue() {
  arrival_times_.clear();
  recorder_.changed(census());
}

void RunningCluster::age_queue(double time) {
  for (double& arrival : arrival_times_) arrival -= time;
}

void RunningCluster::record_move(const Node& node, Event kind) {
  record(kind);
  if (on_move_) on_move_(node.number, kind);
}

void RunningCluster::enter_hot(Node& node) {
  node.hot = true;
  node.born = recorder_.now() - node.age;
  // A node that comes back from standby left as the oldest, so its place is near the front.
  const auto younger = [&](const Node& other) { return other.born > node.born; };
  hot_.insert(node.age == 0 ? hot_.end() : std::ranges::find_if(hot_, younger), node);
}

void RunningCluster::leave_hot(Node& node) {
  hot_.erase(hot_.iterator_to(node));
  node.hot = false;
  node.age = recorder_.now() - node.born;
}

void RunningCluster::announce(const Node* left, bool crashed) {
  if (left != nullptr && on_exit_) on_exit_(left->number, crashed);
  if (!up() || pool_sets_pace_) outage_.ring();
  if (can_commit()) round_possible_.ring();
  if (has_spare()) node_spare_.ring();
  restart_news_.ring();
}

Census RunningCluster::census() const {
  return {.hot = static_cast<int>(hot_.size()),
          .warm = static_cast<int>(warm_.size()),
          .repair = static_cast<int>(crashed_.size()) + with_crews_,
          .restarting = restarting_,
          .queued = static_cast<int>(arrival_times_.size()),
          .up = up()};
}

}  // namespace pbftsim::sim
