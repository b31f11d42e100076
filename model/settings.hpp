// How to simulate and how to judge: the experiment file's `simulation` and `validation` sections.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/metrics.hpp"
#include "model/platform.hpp"

namespace pbftsim {

struct SimulationSettings {
  std::uint64_t seed = 1;
  std::uint32_t round = 0;  ///< Rounds of one seed share no random stream. Not a key of the file.
  double confidence = 0.95;
  double precision = 0.01;  ///< The relative half-width to reach on the targets.
  std::vector<Metric> targets{Metric::availability, Metric::response_time};
  double max_events = 1e8;  ///< The budget: in events and not in seconds, so that results repeat.
  bool variance_reduction = true;
  bool transactions = true;         ///< Without them, only the pools are simulated.
  std::optional<double> horizon{};  ///< One replication's measured time. Like the next two, found if unset.
  std::optional<int> replications{};
  std::optional<double> warmup{};
  Platform platform{};
};

struct ValidationSettings {
  double tolerance = 0.05;      ///< How near the exact value a whole interval must lie, relative to it.
  double significance = 0.001;  ///< The chance of a false alarm, over all metrics together.
};

}  // namespace pbftsim
