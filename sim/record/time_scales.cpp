#include "sim/record/time_scales.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/metrics.hpp"
#include "model/periods.hpp"

namespace pbftsim::sim {
namespace {

double time_to_grow_old(const Scenario& scenario) {
  if (!ages_matter(scenario)) return 0;
  const Law& failure = scenario.rates.failure;
  return std::min(failure.happens() ? wait_left(failure) : kInfinity,
                  restarts(scenario) ? scenario.rejuvenation->after : kInfinity) /
         2;
}

}  // namespace

double wait_left(const Law& law) { return law.mean() * std::max(1.0, (1 + std::pow(law.variation(), 2)) / 2); }

/// The faulty nodes come one after the other as the primary, and each doubles the timeout.
double longest_stall(const Scenario& scenario) {
  if (!scenario.pbft) return 0;
  return scenario.pbft->view_timeout *
         (std::exp2(scenario.pbft->faulty + (scenario.rates.failure.happens() ? 1 : 0)) - 1);
}

double peak_arrival_rate(const Scenario& scenario) {
  if (!scenario.schedule) return scenario.rates.arrival.rate();
  return std::ranges::max(stretches_of(scenario, &Rates::arrival), {}, &Stretch::rate).rate;
}

TimesAway times_away(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  std::vector<double> before_promotion;
  if (rates.failure.happens()) before_promotion.push_back(rates.repair.mean());
  if (rates.demotion.happens() && scenario.cluster.spares() > 0) before_promotion.push_back(0);
  if (restarts(scenario)) before_promotion.push_back(scenario.rejuvenation->duration.mean());
  if (before_promotion.empty()) return {kInfinity, kInfinity};
  const auto [shortest, longest] = std::ranges::minmax(before_promotion);
  return {shortest + rates.promotion.mean(), longest + rates.promotion.mean()};
}

bool nodes_return_soon(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  const Cluster& cluster = scenario.cluster;
  const double crews = std::min(cluster.repair_crews, cluster.spares() + 1);
  return cluster.nodes * rates.failure.rate() * (rates.repair.mean() / crews + rates.promotion.mean()) < 0.3;
}

double most_moves_per_time(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  const Cluster& cluster = scenario.cluster;
  // Whatever fails must be repaired and promoted, so the slowest of the three sets the pace of all.
  const double cycles = std::min(
      {cluster.nodes * rates.failure.rate(), cluster.repair_crews * rates.repair.rate(), rates.promotion.rate()});
  const double leaving =
      (cluster.spares() > 0 ? rates.demotion.rate() : 0) +
      (restarts(scenario) ? cluster.nodes / (scenario.rejuvenation->after + scenario.rejuvenation->duration.mean())
                          : 0);
  return 3 * cycles + 2 * std::min(leaving, rates.promotion.rate());
}

double work_per_transaction(const Scenario& scenario) {
  const double nodes = scenario.cluster.nodes;
  return 2 + (scenario.pbft ? 2 * nodes * (nodes - 1) : 0);
}

double most_events_per_time(const Scenario& scenario) {
  const double arrival = scenario.rates.arrival.rate();
  return arrival + std::min(arrival, scenario.rates.consensus.rate()) * (work_per_transaction(scenario) - 1) +
         most_moves_per_time(scenario);
}

double least_memory(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  if (pools_come_to_rest(scenario)) return 0;
  const bool demotes = rates.demotion.happens() && scenario.cluster.spares() > 0;
  if (!rates.failure.happens() && !demotes && !restarts(scenario)) return longest_stall(scenario);
  const double away = std::max(rates.failure.happens() ? wait_left(rates.repair) : 0,
                               restarts(scenario) ? wait_left(scenario.rejuvenation->duration) : 0);
  return std::max({away + wait_left(rates.promotion), time_to_grow_old(scenario), longest_stall(scenario)});
}

double shortest_run(const Scenario& scenario) {
  const double blocks = scenario.pbft ? 20 * scenario.rates.arrival.mean() : 0;
  return most_events_per_time(scenario) *
         std::max({period_of(scenario).value_or(0), 8 * time_to_grow_old(scenario), blocks});
}

bool like_clockwork(const Scenario& scenario, bool queue) {
  const auto fixed = [](const Law& law) { return !law.happens() || law.variation() < 0.1; };
  const Rates& rates = scenario.rates;
  if (queue) return fixed(rates.arrival) && (scenario.pbft || fixed(rates.consensus));
  const bool demotes = rates.demotion.happens() && scenario.cluster.spares() > 0;
  return most_moves_per_time(scenario) > 0 && fixed(rates.failure) && fixed(rates.promotion) &&
         (!rates.failure.happens() || fixed(rates.repair)) && (!demotes || fixed(rates.demotion)) &&
         (!restarts(scenario) || fixed(scenario.rejuvenation->duration));
}

bool primary_moves(const Scenario& scenario) { return scenario.pbft && most_moves_per_time(scenario) > 0; }

double start_synchrony(const Scenario& scenario, double crash_rate) {
  if (!ages_matter(scenario)) return 0;
  // Restarts keep the step, and each crash blurs it by the spread of a life. Its first harmonic is the last to fade.
  constexpr double kFadings = 4;
  const double fading = 2 * std::pow(std::numbers::pi * scenario.rates.failure.variation(), 2);
  return kFadings / crash_rate / std::min(1.0, fading);
}

double hidden_memory(const Scenario& scenario) {
  if (ages_keep_step(scenario)) return kInfinity;
  // A node's cycle through the pools is up to three moves, and about one in `nodes` is the primary's.
  return primary_moves(scenario) ? 3 * scenario.cluster.nodes / most_moves_per_time(scenario) : 0;
}

}  // namespace pbftsim::sim
