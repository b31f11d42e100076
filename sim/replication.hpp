// What a worker is asked to simulate, and what it sends back.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "model/metrics.hpp"
#include "model/scenario.hpp"
#include "sim/histogram.hpp"

namespace pbftsim::sim {

enum class Event { arrival, consensus, failure, repair, demotion, promotion };

inline constexpr std::size_t kEventKinds = 6;

constexpr std::size_t index(Event kind) { return static_cast<std::size_t>(kind); }

constexpr const Law& law_of(const Rates& rates, Event kind) {
  constexpr std::array kLaws{&Rates::arrival, &Rates::consensus, &Rates::failure,
                             &Rates::repair,  &Rates::demotion,  &Rates::promotion};
  return rates.*kLaws[index(kind)];
}

/// Whether the pools reach a state that they never leave, by a way that takes at least one event.
constexpr bool pools_come_to_rest(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  if (rates.failure.happens()) return !rates.repair.happens() || !rates.promotion.happens();
  return rates.demotion.happens() && !rates.promotion.happens() && scenario.cluster.spares() > 0;
}

/// A control is the events of one kind that happened, less those to be expected from how long its clocks ran: a
/// measure of luck, whose mean is zero. Each kind has one for each of these weightings; see Recorder.
inline constexpr std::size_t kWeightings = 4;
using Weights = std::array<double, kWeightings>;

/// The sums over one stretch of a replication, in the scenario's time unit.
struct Sums {
  double up_time = 0;
  double down_time = 0;
  double hot_time = 0;  ///< Like the next three, the integral of a count over time.
  double warm_time = 0;
  double repair_time = 0;
  double queue_time = 0;
  double accepted = 0;
  double dropped = 0;
  double response_time = 0;  ///< Of the transactions that committed in this stretch.
  double outages = 0;        ///< That began.
  double trials = 0;         ///< That ended,
  double trials_up = 0;      ///< and with the service up.
  std::array<double, kEventKinds> events{};
  std::array<Weights, kEventKinds> counted{};
  std::array<Weights, kEventKinds> expected{};

  [[nodiscard]] double duration() const { return up_time + down_time; }
  [[nodiscard]] double count(Event kind) const { return events[index(kind)]; }
  [[nodiscard]] double all_events() const { return std::accumulate(events.begin(), events.end(), 0.0); }
};

struct Tally : Sums {
  Histogram responses;
};

/// In place of a long run: the pools alone, from the start state, again and again.
struct Trials {
  std::optional<double> until;  ///< The time at which each ends; if unset, its first outage.
  std::uint64_t per_batch;
  double most_events;  ///< Past these, the replication's remaining trials are left out.
};

/// A number of its own for each replication of each run of each round.
constexpr std::uint64_t stream_number(std::uint64_t round, std::uint64_t run, std::uint64_t replication) {
  return (round << 48U) + (run << 32U) + replication;
}

struct Replication {
  Scenario scenario;
  std::uint64_t seed;
  std::uint64_t number;
  double warmup;
  double horizon;
  int batches;  ///< The horizon is cut into so many equal stretches.
  /// Pools that come to rest do so before the warm-up and the first transaction, unless it takes more events.
  double most_events_to_rest = 0;
  bool percentiles = false;  ///< Whether to keep the response times' histogram.
  std::optional<Trials> trials{};
};

struct Observations {
  Tally warmup;
  std::vector<Tally> batches;

  [[nodiscard]] double all_events() const {
    return std::accumulate(batches.begin(), batches.end(), warmup.all_events(),
                           [](double sum, const Tally& batch) { return sum + batch.all_events(); });
  }
};

}  // namespace pbftsim::sim
