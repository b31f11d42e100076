#include "sim/simulation.hpp"

#include <algorithm>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Host.hpp>
#include <stdexcept>

#include "model/text.hpp"
#include "sim/actors.hpp"
#include "sim/engine.hpp"

namespace pbftsim::sim {
namespace {

namespace s4u = simgrid::s4u;

class Simulation {
 public:
  Simulation(const Replication& replication, std::vector<s4u::Host*> hosts)
      : replication_(replication), hosts_(std::move(hosts)) {}

  void run(const std::function<void(const Tally&)>& deliver) {
    s4u::Actor::init("observer", hosts_.front())->start([&] {
      start_pools();
      replication_.trials ? run_trials(*replication_.trials, deliver) : observe(deliver);
      finished_ = true;
      s4u::Actor::kill_all();
    });
    s4u::Engine::get_instance()->run();
    if (!finished_) throw std::logic_error("SimGrid stopped before the end of the replication");
  }

 private:
  void observe(const std::function<void(const Tally&)>& deliver) {
    if (pools_come_to_rest(scenario_)) wait_for_rest();
    start(Event::arrival, "source", 0, send_transactions);
    start(Event::consensus, "consensus", 0, reach_consensus);

    sleeper_.sleep(replication_.warmup);
    deliver(recorder_.close_batch());
    for (int batch = 0; batch < replication_.batches; ++batch) {
      sleeper_.sleep(replication_.horizon / replication_.batches);
      deliver(recorder_.close_batch());
    }
  }

  void run_trials(const Trials& trials, const std::function<void(const Tally&)>& deliver) {
    deliver({});
    double left = trials.most_events;
    const auto in_budget = [&] { return recorder_.events_in_batch() < left; };
    for (int batch = 0; batch < replication_.batches; ++batch) {
      for (std::uint64_t trial = 0; trial < trials.per_batch && run_trial(trials.until, in_budget); ++trial) {
        recorder_.trial_ended();
        for (Clock& clock : clocks_) clock.abandon();
        cluster_.start_afresh();
        for (Clock& clock : clocks_) clock.stop();
      }
      left -= recorder_.events_in_batch();
      deliver(recorder_.close_batch());
    }
  }

  /// Returns whether the trial reached its end within the budget.
  bool run_trial(std::optional<double> until, const std::function<bool()>& in_budget) {
    const Rates& rates = scenario_.rates;
    const double swaps = scenario_.cluster.spares() > 0 ? std::min(rates.demotion.rate(), rates.promotion.rate()) : 0;
    const double between_looks = 30 / (scenario_.cluster.nodes * rates.failure.rate() + swaps);
    for (double left = until.value_or(kInfinity); in_budget(); left -= between_looks) {
      if (until) {
        sleeper_.sleep(std::min(left, between_looks));
        if (left <= between_looks || cluster_.at_rest(rates)) return true;
      } else {
        sleeper_.sleep_unless(cluster_.outage(), between_looks);
        if (!cluster_.up()) return true;
      }
    }
    return false;
  }

  void start_pools() {
    int number = 0;
    for (Node& node : cluster_.nodes()) {
      start(Event::failure, "node", number++,
            [&node](RunningCluster& cluster, Clock& lifetime) { live_as_node(cluster, node, lifetime); });
    }
    const Rates& rates = scenario_.rates;
    const int crews = rates.repair.happens() ? std::min(scenario_.cluster.repair_crews, scenario_.cluster.nodes) : 0;
    for (int crew = 0; crew < crews; ++crew) start(Event::repair, "crew", crew, repair_nodes);
    if (rates.demotion.happens()) start(Event::demotion, "demotion", 0, demote_nodes);
    if (rates.promotion.happens()) start(Event::promotion, "promotion", 0, promote_nodes);
  }

  /// Actor `number` of its kind runs on that host, wrapping round.
  template <class Life>
  void start(Event kind, std::string_view role, int number, Life life) {
    Clock& clock = clocks_.emplace_back(replication_, kind, number, recorder_);
    s4u::Actor::init(text(role, "-", number), hosts_[number % hosts_.size()])->start([this, life, &clock] {
      life(cluster_, clock);
    });
  }

  void wait_for_rest() {
    const Rates& rates = scenario_.rates;
    const double first_look = 1 / (scenario_.cluster.nodes * rates.failure.rate() + rates.demotion.rate());
    while (!cluster_.at_rest(rates) && recorder_.events_in_batch() < replication_.most_events_to_rest) {
      sleeper_.sleep(std::max(first_look, recorder_.now() / 8));
    }
  }

  const Replication& replication_;
  const Scenario& scenario_ = replication_.scenario;
  std::vector<s4u::Host*> hosts_;
  Recorder recorder_{replication_};
  Sleeper sleeper_{scenario_.time_unit, recorder_};
  RunningCluster cluster_{scenario_.cluster, recorder_};
  std::deque<Clock> clocks_;
  bool finished_ = false;
};

}  // namespace

bool simulate(const Replication& replication, const std::string& platform,
              const std::function<void(const Tally&)>& deliver) {
  Simulation(replication, start_engine(platform)).run(deliver);
  return rewind_clock();
}

}  // namespace pbftsim::sim
