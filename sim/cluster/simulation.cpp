#include "sim/cluster/simulation.hpp"

#include <algorithm>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Host.hpp>
#include <stdexcept>

#include "model/text.hpp"
#include "sim/cluster/actors.hpp"
#include "sim/record/time_scales.hpp"
#include "sim/simgrid/engine.hpp"

namespace pbftsim::sim {

namespace s4u = simgrid::s4u;

Simulation::Simulation(const Replication& replication, std::vector<s4u::Host*> hosts)
    : replication_(replication),
      hosts_(std::move(hosts)),
      recorder_(replication),
      sleeper_(scenario().time_unit, recorder_),
      restart_sleeper_(scenario().time_unit, recorder_),
      cluster_(scenario(), recorder_) {}

void Simulation::run(const std::function<void()>& observer, const std::function<void()>& end_worker) {
  bool finished = false;
  start_actor("observer", 0, [&] {
    observer();
    finished = true;
    if (replicas_) end_worker();
    s4u::Actor::kill_all();
    abandon_timers();
  });
  s4u::Engine::get_instance()->run();
  if (!finished) throw std::logic_error("SimGrid stopped before the end of the replication");
}

void Simulation::start_pools(bool of_any_age) {
  const bool with_restarts = restarts(scenario());
  std::vector<std::function<void()>> lives;
  for (Node& node : cluster_.nodes()) {
    EventTimer& lifetime = add_timer(Event::failure);
    EventTimer* restart = with_restarts ? &add_timer(Event::restart) : nullptr;
    node.life = &lifetime;
    if (of_any_age)
      cluster_.set_age(node, lifetime.start_midway(with_restarts ? scenario().rejuvenation->after : kInfinity));
    lives.emplace_back([this, &node, &lifetime, restart] { live_as_node(cluster_, node, lifetime, restart); });
  }
  for (std::size_t number = 0; number < lives.size(); ++number) start_actor("node", number, lives[number]);
  if (with_restarts) start_actor("restarts", 0, [this] { order_restarts(cluster_, restart_sleeper_); });
  const Rates& rates = scenario().rates;
  const int crews = rates.repair.happens() ? std::min(scenario().cluster.repair_crews, scenario().cluster.nodes) : 0;
  for (int crew = 0; crew < crews; ++crew) start(Event::repair, "crew", repair_nodes);
  if (rates.demotion.happens()) start(Event::demotion, "demotion", demote_nodes);
  if (rates.promotion.happens()) start(Event::promotion, "promotion", promote_nodes);
}

void Simulation::start_transactions() {
  start(Event::arrival, "source", send_transactions);
  if (!scenario().pbft) return start(Event::consensus, "consensus", reach_consensus);
  start_replicas();
  if (primary_moves(scenario())) replicas_->appoint(first_primary(replication_));
  start_actor("consensus", 0, [this] { propose_blocks(cluster_, *replicas_, recorder_); });
}

pbft::Replicas& Simulation::start_replicas() { return replicas_.emplace(scenario(), hosts_, recorder_); }

void Simulation::start_afresh() {
  abandon_timers();
  cluster_.start_afresh();
  for (auto& of_a_kind : timers_) std::ranges::for_each(of_a_kind, &EventTimer::stop);
}

PoolState Simulation::pool_state(double time) const {
  return {cluster_.node_states(time), elapsed_of(Event::promotion, time), elapsed_of(Event::demotion, time),
          recorder_.time_in_periods() + (time - recorder_.now())};
}

void Simulation::restore(const PoolState& state, bool rewind) {
  // What is left of a memoryless wait is as good as a new draw.
  const auto may_run_on = [&](const EventTimer& timer) { return !rewind && timer.memoryless() && timer.armed(); };
  std::deque<EventTimer>& lives = timers(Event::failure);
  for (const NodeState& node : state.nodes) {
    EventTimer& life = lives[node.number];
    if (node.place != Place::hot || !may_run_on(life)) life.abandon(node.life_elapsed);
  }
  for (EventTimer& timer : timers(Event::repair)) timer.abandon();
  for (EventTimer& timer : timers(Event::restart)) timer.abandon();
  for (EventTimer& timer : timers(Event::promotion)) timer.abandon(state.promotion_elapsed);
  for (EventTimer& timer : timers(Event::demotion)) {
    if (!may_run_on(timer)) timer.abandon(state.demotion_elapsed);
  }
  if (rewind && rewind_clock()) recorder_.rewind();
  recorder_.set_time_in_periods(state.time_in_periods);
  cluster_.set_node_states(state.nodes);
  for (const Node& node : cluster_.nodes()) {
    if (node.hot && !lives[node.number].armed()) lives[node.number].carry_on();
  }
  wake_where_needed(state);
}

/// Other actors run between these calls, so the state must be complete.
void Simulation::wake_where_needed(const PoolState& state) {
  for (const Event kind : {Event::repair, Event::restart, Event::promotion, Event::demotion}) {
    for (EventTimer& timer : timers(kind)) {
      if (!timer.armed()) timer.stop();
    }
  }
  for (Node& node : cluster_.nodes()) {
    if (node.restarting || (node.hot && !node.life->armed())) node.moved.ring();
  }
  if (state.demotion_elapsed > 0) cluster_.spare_news().ring();
  cluster_.call_to_work();
}

EventTimer& Simulation::add_timer(Event kind) {
  return timers(kind).emplace_back(replication_, kind, static_cast<int>(timers(kind).size()), recorder_);
}

void Simulation::start(Event kind, std::string_view role, void (*life)(RunningCluster&, EventTimer&)) {
  const std::size_t number = timers(kind).size();
  EventTimer& timer = add_timer(kind);
  start_actor(role, number, [this, life, &timer] { life(cluster_, timer); });
}

void Simulation::start_actor(std::string_view role, std::size_t number, const std::function<void()>& life) {
  s4u::Actor::init(text(role, "-", number), hosts_[number % hosts_.size()])->start(life);
}

void Simulation::abandon_timers() {
  for (auto& of_a_kind : timers_) {
    for (EventTimer& timer : of_a_kind) timer.abandon();
  }
}

double Simulation::elapsed_of(Event kind, double time) const {
  return timers_[index(kind)].empty() ? 0 : timers_[index(kind)].front().elapsed_at(time);
}

}  // namespace pbftsim::sim
