#include "sim/cluster/replicate.hpp"

#include <algorithm>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Host.hpp>
#include <stdexcept>

#include "model/text.hpp"
#include "sim/cluster/actors.hpp"
#include "sim/record/time_scales.hpp"
#include "sim/simgrid/engine.hpp"

namespace pbftsim::sim {
namespace {

namespace s4u = simgrid::s4u;

class Simulation {
 public:
  Simulation(const Replication& replication, std::vector<s4u::Host*> hosts)
      : replication_(replication), hosts_(std::move(hosts)) {}

  void run(const Deliver& deliver, const std::function<void()>& end_worker) {
    s4u::Actor::init("observer", hosts_.front())->start([&] {
      if (replication_.calibration) {
        calibrate(deliver);
      } else {
        replication_.trials ? run_trials(*replication_.trials, deliver) : observe(deliver);
      }
      finished_ = true;
      if (replicas_) end_worker();
      s4u::Actor::kill_all();
    });
    s4u::Engine::get_instance()->run();
    if (!finished_) throw std::logic_error("SimGrid stopped before the end of the replication");
  }

 private:
  void observe(const Deliver& deliver) {
    const bool rests = pools_come_to_rest(scenario_);
    align_period();
    // The long run does not depend on the start, and nodes of one age would take very long to drift apart.
    start_pools(!rests && ages_matter(scenario_));
    if (rests) wait_for_rest();
    align_period();
    if (scenario_.rates.arrival.happens()) {
      start(Event::arrival, "source", 0, send_transactions);
      start_consensus();
    }

    sleeper_.sleep(replication_.warmup);
    deliver(recorder_.close_batch());
    std::vector<Tally> phases(replication_.phases);
    for (int batch = 0; batch < replication_.batches; ++batch) {
      deliver(run_batch(replication_.horizon / replication_.batches, phases));
    }
    for (const Tally& phase : phases) deliver(phase);
  }

  void start_consensus() {
    if (!scenario_.pbft) return start(Event::consensus, "consensus", 0, reach_consensus);
    replicas_.emplace(scenario_, hosts_, recorder_);
    // In the long run each node leads in turn, though one replication may be too short to see that.
    const auto honest = static_cast<std::uint32_t>(scenario_.cluster.nodes - scenario_.pbft->faulty);
    if (primary_moves(scenario_))
      replicas_->appoint(scenario_.pbft->faulty +
                         static_cast<int>(static_cast<std::uint32_t>(replication_.number) % honest));
    start_actor("consensus", 0, [this] { propose_blocks(cluster_, *replicas_, recorder_); });
  }

  void calibrate(const Deliver& deliver) {
    deliver({});
    replicas_.emplace(scenario_, hosts_, recorder_);
    for (int primary = 0; primary < replication_.batches; ++primary) {
      replicas_->appoint(primary);
      replicas_->run_round(cluster_.hot_nodes());
      replicas_->wait_for_quiet();
      deliver(recorder_.close_batch());
    }
  }

  /// The horizon starts with a period.
  void align_period() {
    if (const auto period = period_of(scenario_)) recorder_.align_period(replication_.warmup, *period);
  }

  Tally run_batch(double length, std::span<Tally> phases) {
    if (phases.empty()) {
      sleeper_.sleep(length);
      return recorder_.close_batch();
    }
    const double start = recorder_.now();
    const double parts = std::round(length / *period_of(scenario_)) * static_cast<double>(phases.size());
    Tally batch;
    for (std::size_t part = 0; static_cast<double>(part) < parts; ++part) {
      sleeper_.sleep(std::max(0.0, start + length * (static_cast<double>(part + 1) / parts) - recorder_.now()));
      const Tally tally = recorder_.close_batch();
      phases[part % phases.size()] += tally;
      batch += tally;
      batch.responses.add(tally.responses);
    }
    return batch;
  }

  void run_trials(const Trials& trials, const Deliver& deliver) {
    start_pools(false);
    deliver({});
    double left = trials.most_events;
    const auto in_budget = [&] { return recorder_.events_in_batch() < left; };
    for (int batch = 0; batch < replication_.batches; ++batch) {
      for (std::uint64_t trial = 0; trial < trials.per_batch && run_trial(trials.until, in_budget); ++trial) {
        recorder_.trial_ended();
        for (EventTimer& clock : clocks_) clock.abandon();
        cluster_.start_afresh();
        for (EventTimer& clock : clocks_) clock.stop();
      }
      left -= recorder_.events_in_batch();
      deliver(recorder_.close_batch());
    }
  }

  /// Returns whether the trial reached its end within the budget.
  bool run_trial(std::optional<double> until, const std::function<bool()>& in_budget) {
    const double between_looks =
        30 / (scenario_.cluster.nodes * scenario_.rates.failure.rate() + most_moves_per_time(scenario_));
    for (double left = until.value_or(kInfinity); in_budget(); left -= between_looks) {
      if (until) {
        sleeper_.sleep(std::min(left, between_looks));
        if (left <= between_looks || cluster_.at_rest()) return true;
      } else {
        sleeper_.sleep_unless(cluster_.outage(), between_looks);
        if (!cluster_.up()) return true;
      }
    }
    return false;
  }

  void start_pools(bool of_any_age) {
    int number = 0;
    std::vector<std::function<void()>> lives;
    for (Node& node : cluster_.nodes()) {
      EventTimer& lifetime = clocks_.emplace_back(replication_, Event::failure, number, recorder_);
      EventTimer* restart =
          restarts(scenario_) ? &clocks_.emplace_back(replication_, Event::restart, number, recorder_) : nullptr;
      if (of_any_age)
        cluster_.set_age(node, lifetime.start_midway(restart != nullptr ? scenario_.rejuvenation->after : kInfinity));
      lives.emplace_back([this, &node, &lifetime, restart] { live_as_node(cluster_, node, lifetime, restart); });
      ++number;
    }
    number = 0;
    for (const auto& life : lives) start_actor("node", number++, life);
    if (restarts(scenario_)) start_actor("restarts", 0, [this] { order_restarts(cluster_, restart_sleeper_); });
    const Rates& rates = scenario_.rates;
    const int crews = rates.repair.happens() ? std::min(scenario_.cluster.repair_crews, scenario_.cluster.nodes) : 0;
    for (int crew = 0; crew < crews; ++crew) start(Event::repair, "crew", crew, repair_nodes);
    if (rates.demotion.happens()) start(Event::demotion, "demotion", 0, demote_nodes);
    if (rates.promotion.happens()) start(Event::promotion, "promotion", 0, promote_nodes);
  }

  void start(Event kind, std::string_view role, int number, void (*life)(RunningCluster&, EventTimer&)) {
    EventTimer& clock = clocks_.emplace_back(replication_, kind, number, recorder_);
    start_actor(role, number, [this, life, &clock] { life(cluster_, clock); });
  }

  /// Actor `number` of its kind runs on that host, wrapping round.
  void start_actor(std::string_view role, int number, const std::function<void()>& life) {
    s4u::Actor::init(text(role, "-", number), hosts_[number % hosts_.size()])->start(life);
  }

  void wait_for_rest() {
    const Rates& rates = scenario_.rates;
    const double first_look = 1 / (scenario_.cluster.nodes * rates.failure.rate() + rates.demotion.rate());
    while (!cluster_.at_rest() && recorder_.events_in_batch() < replication_.most_events_to_rest) {
      sleeper_.sleep(std::max(first_look, recorder_.now() / 8));
    }
  }

  const Replication& replication_;
  const Scenario& scenario_ = replication_.scenario;
  std::vector<s4u::Host*> hosts_;
  Recorder recorder_{replication_};
  Sleeper sleeper_{scenario_.time_unit, recorder_};
  Sleeper restart_sleeper_{scenario_.time_unit, recorder_};
  RunningCluster cluster_{scenario_, recorder_};
  std::deque<EventTimer> clocks_;
  std::optional<pbft::Replicas> replicas_;
  bool finished_ = false;
};

}  // namespace

void simulate(const Replication& replication, const Platform& platform, const Deliver& deliver,
              const std::function<void()>& end_worker) {
  Simulation(replication, start_engine(platform)).run(deliver, end_worker);
  const bool has_profiles = !platform.files.empty() || platform.xml.find("<trace") != std::string::npos;
  if (has_profiles || !rewind_clock()) end_worker();
}

}  // namespace pbftsim::sim
