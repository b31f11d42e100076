#include "sim/estimate/metric_ratios.hpp"

#include <stdexcept>

#include "model/cost.hpp"

namespace pbftsim::sim {
namespace {

/// Costs are linear in the pools, so a batch's mean pools give its mean cost.
Definition cost_definition(const Scenario& scenario, const std::function<double(const Costs&)>& part) {
  const auto amount = [scenario, part](const Tally& batch) {
    const double time = batch.duration();
    return time *
           part(costs_of(scenario, batch.hot_time / time, batch.warm_time / time, batch.count(Event::restart) / time));
  };
  return {amount, &Tally::duration};
}

}  // namespace

Reading events_of(Event kind) {
  return [kind](const Tally& batch) { return batch.count(kind); };
}

Definition definition_of(Metric metric, const Scenario& scenario) {
  switch (metric) {
    case Metric::availability:
      return {&Tally::up_time, &Tally::duration, &Tally::down_time};
    case Metric::unavailability:
      return {&Tally::down_time, &Tally::duration, &Tally::up_time};
    case Metric::response_time:
      return {&Tally::response_time, events_of(Event::consensus)};
    case Metric::drop_probability:
      return {&Tally::dropped, events_of(Event::arrival), &Tally::accepted};
    case Metric::throughput:
      return {events_of(Event::consensus), &Tally::duration};
    case Metric::queue_length:
      return {&Tally::queue_time, &Tally::duration};
    case Metric::hot_nodes:
      return {&Tally::hot_time, &Tally::duration};
    case Metric::warm_nodes:
      return {&Tally::warm_time, &Tally::duration};
    case Metric::repair_nodes:
      return {&Tally::repair_time, &Tally::duration};
    case Metric::host_cost:
      return cost_definition(scenario, &Costs::host);
    case Metric::repair_cost:
      return cost_definition(scenario, &Costs::repair);
    case Metric::migration_cost:
      return cost_definition(scenario, &Costs::migration);
    case Metric::cost:
      return cost_definition(scenario, &Costs::total);
    case Metric::outage_frequency:
      return {&Tally::outages, &Tally::duration};
    case Metric::mean_outage_duration:
      return {&Tally::down_time, &Tally::outages};
    case Metric::restarting_nodes:
      return {&Tally::restart_time, &Tally::duration};
    case Metric::restart_frequency:
      return {events_of(Event::restart), &Tally::duration};
    case Metric::commit_time:
      return {&Tally::round_time, events_of(Event::consensus)};
    case Metric::view_change_frequency:
      return {&Tally::view_changes, &Tally::duration};
    case Metric::messages_per_block:
      return {&Tally::retired_messages, &Tally::retired_blocks};
    case Metric::effective_availability:
      return {[](const Tally& batch) { return batch.up_time - batch.stalled_time; }, &Tally::duration,
              [](const Tally& batch) { return batch.down_time + batch.stalled_time; }};
    default:
      break;
  }
  throw std::logic_error("this metric is no ratio of sums over the long run");
}

bool cannot_vary(Metric metric, const Scenario& scenario) {
  const bool never_fails = !scenario.rates.failure.happens();
  const bool never_moves =
      never_fails && !restarts(scenario) && (!scenario.rates.demotion.happens() || scenario.cluster.spares() == 0);
  const bool hot_fixed = never_moves || pools_come_to_rest(scenario);
  const bool pools_fixed = hot_fixed && !rests_at_random(scenario);
  const Prices& price = scenario.prices;
  const bool restarts_free = !restarts(scenario) || price.restart == 0;
  const bool hosts_fixed = pools_fixed || (never_fails && !restarts(scenario) && price.hot == price.warm) ||
                           (price.warm == 0 && (price.hot == 0 || hot_fixed));
  switch (metric) {
    case Metric::availability:
    case Metric::unavailability:
    case Metric::outage_frequency:
    case Metric::mean_outage_duration:
      return !can_go_down(scenario) || stops_for_good(scenario);
    case Metric::mean_time_to_first_outage:
      return !can_go_down(scenario);
    case Metric::response_time_p50:
    case Metric::response_time_p95:
    case Metric::response_time_p99:
    case Metric::response_time:
    case Metric::drop_probability:
    case Metric::throughput:
    case Metric::queue_length:
    case Metric::commit_time:
    case Metric::view_change_frequency:
    case Metric::messages_per_block:
      return stops_for_good(scenario);
    case Metric::effective_availability:
      return stops_for_good(scenario) || (!can_go_down(scenario) && (!scenario.pbft || scenario.pbft->faulty == 0));
    case Metric::hot_nodes:
      return hot_fixed;
    case Metric::warm_nodes:
      return pools_fixed;
    case Metric::repair_nodes:
      return pools_fixed || never_fails;
    case Metric::host_cost:
      return hosts_fixed;
    case Metric::cost:
      return hosts_fixed && restarts_free;
    case Metric::repair_cost:
      return restarts_free;
    case Metric::restarting_nodes:
    case Metric::restart_frequency:
      return !restarts(scenario);
    case Metric::migration_cost:
      return true;
  }
  return false;
}

}  // namespace pbftsim::sim
