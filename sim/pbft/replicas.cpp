#include "sim/pbft/replicas.hpp"

#include <algorithm>
#include <simgrid/s4u/Actor.hpp>

#include "model/text.hpp"
#include "sim/simgrid/engine.hpp"

namespace pbftsim::sim::pbft {
namespace {

constexpr std::size_t kRoundsKept = 32;  // A replica that falls further behind skips ahead.

std::vector<simgrid::s4u::Host*> host_of_each(int nodes, std::span<simgrid::s4u::Host* const> hosts) {
  check_routes(hosts.first(std::min<std::size_t>(nodes, hosts.size())));
  std::vector<simgrid::s4u::Host*> all;
  for (int node = 0; node < nodes; ++node) all.push_back(hosts[node % hosts.size()]);
  return all;
}

}  // namespace

bool have_quorum(const Scenario& scenario, std::span<const int> nodes) {
  const auto honest = std::ranges::count_if(nodes, [&](int node) { return node >= scenario.pbft->faulty; });
  return honest >= votes_needed(scenario.cluster, static_cast<int>(nodes.size()));
}

Replicas::Replicas(const Scenario& scenario, std::span<simgrid::s4u::Host* const> hosts, Recorder& recorder)
    : scenario_(scenario),
      recorder_(recorder),
      sleeper_(scenario.time_unit, recorder),
      network_(host_of_each(scenario.cluster.nodes, hosts),
               [this](int node, Delivery delivery) { carriers_[node].hand_over(std::move(delivery)); }),
      witness_([this](const auto& round, Seat seat, auto letters) { witness(*round, seat, letters); }),
      left_(scenario.cluster.nodes) {
  for (int node = 0; node < scenario.cluster.nodes; ++node) {
    Carrier& carrier = carriers_.emplace_back(scenario, network_, witness_, recorder.messages());
    simgrid::s4u::Actor::init(text("replica-", node), hosts[node % hosts.size()])->start([&carrier] {
      carrier.live();
    });
  }
}

bool Replicas::run_round(std::span<const int> nodes) {
  begin_round(nodes);
  const std::shared_ptr<Round> round = current_;
  for (Seat seat = 0; seat < round->committee.size; ++seat)
    carriers_[nodes[seat]].hand_over({Delivery::Kind::start, round, seat});
  ended_.wait_until([&] { return round->over; });

  for (Member& member : round->members) member.timer.cancel();
  if (const Member* primary = round->primary(std::max(round->view, round->decided.value_or(0))))
    primary_ = primary->node;
  current_.reset();
  return round->decided.has_value();
}

void Replicas::crashed(int node) {
  for (const auto& recent : recent_) {
    const std::shared_ptr<Round> round = recent.lock();
    if (!round) continue;
    const auto member = std::ranges::find(round->members, node, &Member::node);
    if (member != round->members.end()) member->silent = true;
  }
  review();
}

void Replicas::wait_for_quiet() {
  const double step = std::max(recorder_.round_time(), 1e-6 / seconds_in(scenario_.time_unit));
  while (!recent_.back().expired()) sleeper_.sleep(step);
}

Committee Replicas::committee_of(std::span<const int> nodes) {
  const auto size = static_cast<int>(nodes.size());
  const auto seat_from = [&](int node) {
    return static_cast<Seat>(std::ranges::lower_bound(nodes, node) - nodes.begin()) % size;
  };
  if (left_[primary_]) primary_ = nodes[seat_from(primary_ + 1)];
  std::fill(left_.begin(), left_.end(), false);
  const Cluster& cluster = scenario_.cluster;
  return {size, cluster.faults(), votes_needed(cluster, size), seat_from(primary_),
          nodes[seat_from(primary_)] != primary_};
}

void Replicas::begin_round(std::span<const int> nodes) {
  current_ = {new Round{committee_of(nodes)}, [this](const Round* round) {
                recorder_.round_retired(round->messages, round->decided.has_value());
                delete round;
              }};
  const Protocol& protocol = *scenario_.pbft;
  for (Seat seat = 0; seat < current_->committee.size; ++seat) {
    const bool honest = nodes[seat] >= protocol.faulty;
    current_->members.emplace_back(nodes[seat], Replica(current_->committee, seat, 0),
                                   !honest && protocol.behaviour == Protocol::Behaviour::silent, honest);
  }
  recent_.push_back(current_);
  if (recent_.size() > kRoundsKept) {
    if (const auto oldest = recent_.front().lock()) oldest->stale = true;
    recent_.pop_front();
  }
  review();
}

void Replicas::witness(Round& round, Seat seat, std::span<const Letter> letters) {
  const Member& member = round.members[seat];
  if (round.over || !member.honest) return;
  bool news = false;
  for (const Letter& letter : letters) {
    if (letter.message.kind != Message::Kind::new_view || letter.message.view <= round.view) continue;
    round.view = letter.message.view;
    recorder_.view_changed();
    news = true;
  }
  if (const auto& decision = member.replica.decision()) {
    news = news || !round.decided || round.primary(*round.decided) == &member;
    round.decided = round.decided.value_or(decision->view);
  }
  if (news) review();
}

void Replicas::review() {
  if (!current_ || current_->over) return;
  Round& round = *current_;
  const auto leads = [&](int view) { return round.primary(view) != nullptr && round.primary(view)->helps(); };
  // A block that the backups have committed stands, even if its primary is no longer there to see it.
  const bool committed = round.decided && (!leads(*round.decided) || round.primary(*round.decided)->replica.decision());
  round.over = committed || std::ranges::count_if(round.members, &Member::helps) < round.committee.quorum;
  sleeper_.catch_up();
  recorder_.set_protocol({.in_round = !round.over, .stalled = !round.over && !leads(round.view)});
  if (round.over) ended_.ring();
}

}  // namespace pbftsim::sim::pbft
