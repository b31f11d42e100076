#include "sim/record/settling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/periods.hpp"
#include "sim/random/tails.hpp"
#include "sim/record/strata.hpp"
#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kRelaxations = 7;  // e^-7 of the start is left.
constexpr double kWaits = 10;
constexpr double kDrainMargin = 1.3;

Settling longer(const Settling& a, const Settling& b) {
  return {std::max(a.from_empty, b.from_empty), std::max(a.per_transaction, b.per_transaction),
          std::max(a.pace_effect, b.pace_effect)};
}

/// By the diffusion approximation of a queue with two reflecting ends.
Settling under_steady_load(const Scenario& scenario, const Law& arrival, const Law& consensus) {
  const double capacity = scenario.cluster.queue_capacity;
  const double drift = std::abs(consensus.rate() - arrival.rate());
  const double variance =
      arrival.rate() * std::pow(arrival.variation(), 2) + consensus.rate() * std::pow(consensus.variation(), 2);
  const double spreading = variance * std::pow(std::numbers::pi / capacity, 2) / 2;
  const double relaxation = variance > 0 ? 1 / (drift * drift / (2 * variance) + spreading) : 0;
  const double per_place = kDrainMargin * std::max(std::min(1 / drift, capacity / variance), consensus.mean());

  double from_empty = kRelaxations * relaxation + kWaits * consensus.mean();
  // Replicas notice a dead primary only once a transaction waits for it.
  if (scenario.pbft || !arrival.memoryless()) from_empty += kWaits * wait_left(arrival);
  if (consensus.long_tailed() && arrival.happens()) {
    const double longest = tail_reach(consensus, {2, capacity * consensus.rate() / arrival.rate()}, 1e-3);
    from_empty += longest + per_place * std::min(capacity, longest * arrival.rate());
  }
  // An overloaded queue must fill, and those who filled it waited less than all who come later.
  if (arrival.rate() >= consensus.rate()) from_empty += capacity * (per_place + 2 * consensus.mean());
  return {from_empty, per_place};
}

/// By Kingman's approximation, but never more than the queue holds.
double steady_length(const Law& arrival, const Law& consensus, double rate, double capacity) {
  const double load = arrival.rate() / rate;
  const double spread = (std::pow(arrival.variation(), 2) + std::pow(consensus.variation(), 2)) / 2;
  return load < 1 ? std::min(capacity, load + spread * load * load / (1 - load)) : capacity;
}

/// The worst over the paces that consensus can have.
Settling under_load(const Scenario& scenario, const Law& arrival, Law consensus, std::optional<double> commit_time) {
  std::vector<double> rates{consensus.rate()};
  if (commit_time) {  // Other sets of hot nodes than the calibrated ones may be faster or slower.
    consensus = Law::with_mean(Law::Kind::deterministic, *commit_time);
    const double slowest = 0.8 / *commit_time;
    rates = {slowest, std::clamp(arrival.rate(), slowest, 1.25 / *commit_time), 1.25 / *commit_time};
  } else if (!consensus.table().empty()) {
    rates.clear();
    for (int hot = scenario.cluster.needed(); hot <= scenario.cluster.voters(); ++hot)
      rates.push_back(consensus.rate_with(hot));
  }
  Settling worst;
  for (const double rate : rates) {
    consensus.set_rate(rate);
    worst = longer(worst, under_steady_load(scenario, arrival, consensus));
  }
  const auto [slowest, fastest] = std::ranges::minmax(rates);
  const auto length_at = [&](double rate) {
    return steady_length(arrival, consensus, rate, scenario.cluster.queue_capacity);
  };
  if (slowest < fastest && arrival.happens()) worst.pace_effect = length_at(slowest) / length_at(fastest) - 1;
  return worst;
}

}  // namespace

Settling settling_of(const Scenario& scenario, std::optional<double> commit_time) {
  Settling settling;
  double brief_time = 0;  // Of the loads that end before the queue has settled under them.
  bool overloaded = false;
  for (const Load& load : loads_of(scenario)) {
    const Settling own = under_load(scenario, load.arrival, load.consensus, commit_time);
    overloaded = overloaded || load.arrival.rate() >= (commit_time ? 0.8 / *commit_time : load.consensus.rate());
    if (own.from_empty <= load.to - load.from) {
      settling = longer(settling, own);
    } else {
      brief_time += load.to - load.from;
    }
  }
  if (settling.from_empty == 0)
    settling = under_load(scenario, scenario.rates.arrival, scenario.rates.consensus, commit_time);
  if (overloaded && scenario.schedule)
    settling.from_empty += scenario.cluster.queue_capacity * settling.per_transaction;
  // A trace may have its bursts anywhere.
  if (scenario.rates.arrival.is_trace()) brief_time += loop_of(scenario.rates.arrival);
  settling.from_empty += brief_time;
  return settling;
}

}  // namespace pbftsim::sim
