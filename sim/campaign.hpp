// The runs of one scenario, and the budget of events that they share.
#pragma once

#include <cstdint>
#include <vector>

#include "model/settings.hpp"
#include "sim/runner.hpp"

namespace pbftsim::sim {

struct Plan {
  int replications;
  double warmup;
  double horizon;
  int batches = 1;  ///< In each replication.
  bool percentiles = false;
};

/// About the most events that the scenario can cause in a time unit, in the long run.
double most_events_per_time(const Scenario& scenario);

class Campaign {
 public:
  Campaign(const Scenario& scenario, const SimulationSettings& settings, const Runner& runner,
           const Progress& progress);

  /// Each call uses random streams of its own.
  std::vector<Observations> run(const Plan& plan, std::string_view stage);

  /// Uses streams that `run` never does.
  std::vector<Observations> run_trials(Trials trials, int replications, int batches);

  /// The events that a plan will take, judged by the runs so far.
  [[nodiscard]] double cost(const Plan& plan) const;
  /// The warm-up and horizon together that each of so many replications can have for so many events.
  [[nodiscard]] double time_for(double events, int replications) const;
  /// The events that may still be planned for. A margin allows for their number being random.
  [[nodiscard]] double remaining() const;
  [[nodiscard]] double spent() const { return spent_; }
  /// Whether the pools took too many events to come to rest.
  [[nodiscard]] bool restless() const { return restless_; }

 private:
  const Scenario& scenario_;
  const SimulationSettings& settings_;
  const Runner& runner_;
  const Progress& progress_;
  std::uint64_t runs_ = 0;
  double spent_ = 0;
  double events_per_time_ = most_events_per_time(scenario_);
  double events_to_rest_ = 0;
  bool restless_ = false;
};

}  // namespace pbftsim::sim
