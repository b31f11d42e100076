#include "sim/cluster/running_cluster.hpp"

#include <algorithm>
#include <limits>

#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {
namespace {

/// To wake the node's actor for this costs a round of SimGrid's scheduler, so that is the last resort.
void start_aging(Node& node) { node.life->stands_by() && !node.renewed ? node.life->carry_on() : node.moved.ring(); }

}  // namespace

RunningCluster::RunningCluster(const Scenario& scenario, Recorder& recorder)
    : scenario_(scenario),
      recorder_(recorder),
      nodes_(scenario.cluster.nodes),
      sites_(domains_.size()),
      arrival_times_(scenario.cluster.queue_capacity) {
  const std::vector<int> homes = homes_of_nodes(domains_);
  for (int number = 0; Node & node : nodes_) {
    node.site = homes[number];
    node.number = number++;
  }
  start_afresh();
  for (Node& node : nodes_) node.renewed = false;
}

Standing RunningCluster::standing_after(Event kind, int node_or_site) const {
  const int site = kind == Event::failure ? nodes_[node_or_site].site : node_or_site;
  const SitePools& pools = sites_[site];
  const bool instant = domains_[site].promotion->is_instant();
  const auto [votes, reserves, sites_out] = standing_;
  if (pools.cut_off) return standing_;
  if (kind == Event::outage) return {votes - pools.hot, reserves - static_cast<int>(pools.warm.size()), sites_out + 1};
  if (kind == Event::demotion)
    return has_spare() && !instant ? Standing{votes - 1, reserves + 1, sites_out} : standing_;
  return instant && !pools.warm.empty() ? Standing{votes, reserves - 1, sites_out}
                                        : Standing{votes - 1, reserves, sites_out};
}

std::vector<int> RunningCluster::hot_nodes() const {
  std::vector<int> numbers;
  for (const Node& node : nodes_) {
    if (node.hot && !is_cut_off(node.site)) numbers.push_back(node.number);
  }
  return numbers;
}

bool RunningCluster::at_rest() const {
  if (scenario_.cluster.has_sites()) return most_moves_per_time(scenario_) == 0;
  const Rates& rates = scenario_.rates;
  return !restarts(scenario_) && (hot_.empty() || !rates.failure.happens()) &&
         (!has_spare() || !rates.demotion.happens()) && (!can_promote(0) || !rates.promotion.happens()) &&
         (census().repair == 0 || !rates.repair.happens());
}

void RunningCluster::start_afresh() {
  empty_pools();
  const int voters = scenario_.cluster.voters();
  for (Node& node : nodes_) {
    node.age = 0;
    node.renewed = true;
    node.hot = node.restarting = false;
    node.job = nullptr;
    node.number < voters ? enter_hot(node) : enter_warm(node);
  }
  recorder_.started_afresh(voters);
  recorder_.changed(census());
  for (Node& node : nodes_) node.moved.ring();
  announce();
}

void RunningCluster::set_age(Node& node, double age) {
  const bool hot = node.hot;
  if (hot) leave_hot(node);
  node.age = age;
  if (hot) enter_hot(node);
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
  for (const Node& node : nodes_) {
    if (!node.is_linked()) add(node, node.restarting ? Place::restart : Place::repair);
  }
  for (const SitePools& site : sites_) {
    for (const Node& node : site.warm) add(node, Place::warm);
    for (const Node& node : site.crashed) add(node, Place::repair);
  }
  return states;
}

void RunningCluster::set_state(const PoolState& state) {
  empty_pools();
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    sites_[site].cut_off = state.sites[site].cut_off;
    standing_.sites_out += sites_[site].cut_off ? 1 : 0;
  }
  for (const NodeState& own : state.nodes) {
    Node& node = nodes_[own.number];
    node.hot = own.place == Place::hot;
    node.restarting = own.place == Place::restart;
    node.renewed = false;
    node.age = own.age;
    node.born = recorder_.now() - own.age;
    node.job = nullptr;
    node.job_elapsed = own.job_elapsed;
    restarting_ += node.restarting ? 1 : 0;
    if (own.place == Place::warm) enter_warm(node);
    if (own.place == Place::repair) sites_[node.site].crashed.push_back(node);
    if (!node.hot) continue;
    hot_.push_back(node);
    count(node.site, 1, 0);
  }
  recorder_.changed(census());
}

void RunningCluster::call_to_work() {
  for (int site = 0; site < std::ssize(sites_); ++site) {
    for (std::size_t waiting = sites_[site].crashed.size(); waiting > 0; --waiting) sites_[site].node_crashed.ring();
    if (can_promote(site)) sites_[site].can_promote.ring();
  }
  announce();
}

void RunningCluster::take_out(Node& node, bool crashed) {
  leave_hot(node);
  recorder_.changed(census());
  if (on_exit_) on_exit_(node.number, crashed);
  announce();
}

void RunningCluster::bring_in(Node& node) {
  if (node.is_linked()) leave_warm(node);
  node.age = 0;
  enter_hot(node);
  recorder_.changed(census());
  announce();
}

void RunningCluster::crash(Node& node) {
  leave_hot(node);
  node.age = 0;
  node.renewed = true;
  sites_[node.site].crashed.push_back(node);
  conclude(Event::failure, node.site, &node);
  sites_[node.site].node_crashed.ring();
}

Node& RunningCluster::take_crashed_node(int site) {
  Pool& crashed = sites_[site].crashed;
  sites_[site].node_crashed.wait_until([&] { return !crashed.empty(); });
  Node& node = crashed.front();
  crashed.pop_front();
  return node;
}

void RunningCluster::repaired(Node& node) {
  node.job = nullptr;
  enter_warm(node);
  conclude(Event::repair, node.site, nullptr);
}

void RunningCluster::wait_for_spare() {
  node_spare_.wait_until([this] { return has_spare(); });
}

void RunningCluster::demote_oldest() {
  Node& node = hot_.front();
  leave_hot(node);
  enter_warm(node);
  conclude(Event::demotion, node.site, &node);
  node.moved.ring();
}

void RunningCluster::wait_for_warm_node(int site) {
  sites_[site].can_promote.wait_until([&] { return can_promote(site); });
}

void RunningCluster::promote_longest_waiting(int site) { conclude(Event::promotion, site, nullptr, &promote(site)); }

void RunningCluster::set_cut_off(int site, bool cut_off) {
  SitePools& pools = sites_[site];
  const int sign = cut_off ? -1 : 1;
  pools.cut_off = cut_off;
  standing_ = {standing_.votes + sign * pools.hot, standing_.reserves + sign * static_cast<int>(pools.warm.size()),
               standing_.sites_out - sign};
  Shift shift{cut_off ? Event::outage : Event::recovery, {}, {}};
  for (const Node& node : nodes_) {
    if (node.hot && node.site == site) (cut_off ? shift.left : shift.entered).push_back(node.number);
  }
  record(shift.kind);
  if (on_shift_) on_shift_(shift);
  for (const int node : shift.left) {
    if (on_exit_) on_exit_(node, true);
  }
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
  conclude(Event::restart, node.site, &node);
  node.moved.ring();
}

void RunningCluster::restarted(Node& node) {
  node.restarting = false;
  node.job = nullptr;
  --restarting_;
  enter_warm(node);
  conclude(Event::restart, node.site, nullptr);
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

void RunningCluster::commit_oldest(int transactions, std::vector<double>* waits) {
  recorder_.block_committed(transactions);
  for (; transactions > 0; --transactions) {
    const double wait = recorder_.now() - arrival_times_.front();
    waits != nullptr ? waits->push_back(wait) : recorder_.answered(wait);
    arrival_times_.pop_front();
  }
  recorder_.changed(census());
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

void RunningCluster::empty_pools() {
  hot_.clear();
  for (SitePools& site : sites_) {
    site.warm.clear();
    site.crashed.clear();
    site.hot = 0;
    site.cut_off = false;
  }
  standing_ = {};
  hot_premium_ = warm_premium_ = warm_ = restarting_ = 0;
}

void RunningCluster::enter_hot(Node& node) {
  node.hot = true;
  node.born = recorder_.now() - node.age;
  // A node that comes back from standby left as the oldest, so its place is near the front.
  const auto younger = [&](const Node& other) { return other.born > node.born; };
  hot_.insert(node.age == 0 ? hot_.end() : std::ranges::find_if(hot_, younger), node);
  count(node.site, 1, 0);
}

void RunningCluster::leave_hot(Node& node) {
  hot_.erase(hot_.iterator_to(node));
  node.hot = false;
  node.age = recorder_.now() - node.born;
  count(node.site, -1, 0);
}

void RunningCluster::enter_warm(Node& node) {
  sites_[node.site].warm.push_back(node);
  count(node.site, 0, 1);
}

void RunningCluster::leave_warm(Node& node) {
  sites_[node.site].warm.erase(Pool::s_iterator_to(node));
  count(node.site, 0, -1);
}

void RunningCluster::count(int site, int hot, int warm) {
  sites_[site].hot += hot;
  warm_ += warm;
  hot_premium_ += (domains_[site].price - 1) * hot;
  warm_premium_ += (domains_[site].price - 1) * warm;
  if (sites_[site].cut_off) return;
  standing_.votes += hot;
  standing_.reserves += warm;
}

Node& RunningCluster::promote(int site) {
  Node& node = sites_[site].warm.front();
  leave_warm(node);
  enter_hot(node);
  return node;
}

void RunningCluster::conclude(Event kind, int site, Node* left, Node* entered) {
  if (domains_[site].promotion->is_instant() && can_promote(site)) {
    entered = &promote(site);
    recorder_.happened_at_once(Event::promotion);
  }
  // A restart counts when it begins.
  const bool restart_ends = kind == Event::restart && left == nullptr;
  restart_ends ? recorder_.changed(census()) : record(kind);
  const bool votes_change = !is_cut_off(site) && left != entered;
  if (on_shift_) {
    shift_.kind = kind;
    shift_.left.assign(votes_change && left != nullptr ? 1 : 0, left != nullptr ? left->number : 0);
    shift_.entered.assign(votes_change && entered != nullptr ? 1 : 0, entered != nullptr ? entered->number : 0);
    on_shift_(shift_);
  }
  if (votes_change && left != nullptr && on_exit_) on_exit_(left->number, kind == Event::failure);
  if (entered != nullptr) start_aging(*entered);
  if (votes_change) announce();
  if (!votes_change && (left != nullptr || entered != nullptr)) restart_news_.ring();
  if (can_promote(site)) sites_[site].can_promote.ring();
}

void RunningCluster::announce() {
  if (!up() || pool_sets_pace_) outage_.ring();
  if (can_commit()) round_possible_.ring();
  if (has_spare()) node_spare_.ring();
  restart_news_.ring();
}

Census RunningCluster::census() const {
  const auto hot = static_cast<int>(hot_.size());
  return {.hot = hot,
          .warm = warm_,
          .repair = scenario_.cluster.nodes - hot - warm_ - restarting_,
          .restarting = restarting_,
          .queued = queued(),
          .up = up(),
          .cut_off = hot - standing_.votes,
          .hot_premium = hot_premium_,
          .warm_premium = warm_premium_};
}

}  // namespace pbftsim::sim
