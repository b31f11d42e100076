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

namespace {

/// What is left of a memoryless wait is as good as a new draw.
bool may_run_on(const EventTimer& timer, bool rewind) { return !rewind && timer.memoryless() && timer.armed(); }

}  // namespace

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
    EventTimer& lifetime = add_timer(Event::failure, *cluster_.domains()[node.site].failure);
    EventTimer* restart = with_restarts ? &add_timer(Event::restart, scenario().rejuvenation->duration) : nullptr;
    node.life = &lifetime;
    if (of_any_age)
      cluster_.set_age(node, lifetime.start_midway(with_restarts ? scenario().rejuvenation->after : kInfinity));
    lives.emplace_back([this, &node, &lifetime, restart] { live_as_node(cluster_, node, lifetime, restart); });
  }
  for (std::size_t number = 0; number < lives.size(); ++number) start_actor("node", number, lives[number]);
  if (with_restarts) start_actor("restarts", 0, [this] { order_restarts(cluster_, restart_sleeper_); });
  for (int site = 0; site < std::ssize(cluster_.domains()); ++site) start_site(site, of_any_age);
  if (scenario().rates.demotion.happens()) start(Event::demotion, "demotion", demote_nodes);
}

void Simulation::start_site(int site, bool midway) {
  const Domain& domain = cluster_.domains()[site];
  SiteTimers& own = site_timers_.emplace_back();
  for (int crew = 0; domain.repair->happens() && crew < std::min(domain.crews, domain.nodes); ++crew) {
    EventTimer& repair = add_timer(Event::repair, *domain.repair);
    start_actor("crew", timers(Event::repair).size() - 1,
                [this, &repair, site] { repair_nodes(cluster_, repair, site); });
  }
  if (domain.promotion->happens() && !domain.promotion->is_instant()) {
    own.promotion = &add_timer(Event::promotion, *domain.promotion);
    start_actor("promotion", site, [this, timer = own.promotion, site] { promote_nodes(cluster_, *timer, site); });
  }
  if (domain.outage == nullptr) return;
  own.outage = &add_timer(Event::outage, domain.outage->after);
  own.recovery = &add_timer(Event::recovery, domain.outage->lasts);
  if (midway) own.outage->start_midway();
  start_actor("site", site, [this, own, site] { go_out_and_return(cluster_, site, *own.outage, *own.recovery); });
}

void Simulation::start_transactions() {
  start(Event::arrival, "source", send_transactions);
  // Regular blocks must not keep the same step with the start in every replication.
  const double cycle = commits_in_blocks(scenario()) ? time_between_rounds(scenario(), scenario().rates.consensus) : 0;
  const double delay = cycle > 0 ? cycle * stream_for(replication_, Chance::first_round).uniform() : 0;
  if (!scenario().pbft) {
    EventTimer& round = add_timer(Event::consensus, scenario().rates.consensus);
    return start_actor("consensus", 0, [this, &round, delay] { reach_consensus(cluster_, round, delay); });
  }
  start_replicas();
  if (primary_moves(scenario()) || leader_rotates(scenario())) replicas_->appoint(first_primary(replication_));
  start_actor("consensus", 0, [this, delay] { propose_blocks(cluster_, *replicas_, recorder_, delay); });
}

pbft::Replicas& Simulation::start_replicas() {
  return replicas_.emplace(scenario(), hosts_, recorder_, stream_for(replication_, Chance::clients));
}

void Simulation::start_afresh() {
  abandon_timers();
  cluster_.start_afresh();
  for (auto& of_a_kind : timers_) std::ranges::for_each(of_a_kind, &EventTimer::stop);
}

PoolState Simulation::pool_state(double time) const {
  const auto elapsed = [time](const EventTimer* timer) { return timer != nullptr ? timer->elapsed_at(time) : 0; };
  const std::deque<EventTimer>& demotion = timers_[index(Event::demotion)];
  PoolState state{cluster_.node_states(time),
                  {},
                  elapsed(demotion.empty() ? nullptr : &demotion.front()),
                  recorder_.time_in_periods() + (time - recorder_.now())};
  state.sites.reserve(site_timers_.size());
  for (int site = 0; const SiteTimers& own : site_timers_) {
    const bool cut_off = cluster_.is_cut_off(site++);
    state.sites.push_back({cut_off, elapsed(cut_off ? own.recovery : own.outage), elapsed(own.promotion)});
  }
  return state;
}

void Simulation::restore(const PoolState& state, bool rewind) {
  std::deque<EventTimer>& lives = timers(Event::failure);
  for (const NodeState& node : state.nodes) {
    EventTimer& life = lives[node.number];
    if (node.place != Place::hot || !may_run_on(life, rewind)) life.abandon(node.life_elapsed);
  }
  for (EventTimer& timer : timers(Event::repair)) timer.abandon();
  for (EventTimer& timer : timers(Event::restart)) timer.abandon();
  for (std::size_t site = 0; site < site_timers_.size(); ++site)
    restore_site(site_timers_[site], state.sites[site], rewind);
  for (EventTimer& timer : timers(Event::demotion)) {
    if (!may_run_on(timer, rewind)) timer.abandon(state.demotion_elapsed);
  }
  if (rewind && rewind_clock()) recorder_.rewind();
  recorder_.set_time_in_periods(state.time_in_periods);
  cluster_.set_state(state);
  for (const Node& node : cluster_.nodes()) {
    if (node.hot && !lives[node.number].armed()) lives[node.number].carry_on();
  }
  wake_where_needed(state);
}

void Simulation::restore_site(const SiteTimers& timers, const SiteState& state, bool rewind) {
  if (timers.promotion != nullptr) timers.promotion->abandon(state.promotion_elapsed);
  if (timers.outage == nullptr) return;
  if (state.cut_off || !may_run_on(*timers.outage, rewind))
    timers.outage->abandon(state.cut_off ? 0 : state.outage_elapsed);
  timers.recovery->abandon(state.cut_off ? state.outage_elapsed : 0);
}

void Simulation::force(Event kind, int node_or_site) {
  if (kind == Event::demotion) return cluster_.demote_oldest();
  EventTimer& timer = kind == Event::failure ? timers(kind)[node_or_site] : *outage_timer(node_or_site);
  timer.abandon();
  if (kind == Event::failure) return cluster_.crash(cluster_.nodes()[node_or_site]);
  cluster_.set_cut_off(node_or_site, true);
  timer.stop();
}

/// Other actors run between these calls, so the state must be complete.
void Simulation::wake_where_needed(const PoolState& state) {
  for (const Event kind :
       {Event::repair, Event::restart, Event::promotion, Event::demotion, Event::outage, Event::recovery}) {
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

EventTimer& Simulation::add_timer(Event kind, const Law& law) {
  return timers(kind).emplace_back(replication_, kind, law, static_cast<int>(timers(kind).size()), recorder_);
}

void Simulation::start(Event kind, std::string_view role, void (*life)(RunningCluster&, EventTimer&)) {
  const std::size_t number = timers(kind).size();
  EventTimer& timer = add_timer(kind, scenario().rates.*rate_of(kind));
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

}  // namespace pbftsim::sim
