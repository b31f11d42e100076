// Chooses the number, warm-up and horizon of the replications: within the budget, and keeping what was set by hand.
#pragma once

#include <optional>

#include "sim/control/pilot.hpp"

namespace pbftsim::sim {

class RunLength {
 public:
  RunLength(const Scenario& scenario, const SimulationSettings& settings, const EventBudget& budget, const Pilot& pilot)
      : scenario_(scenario), settings_(settings), budget_(budget), pilot_(pilot) {}

  /// The shortest run that gives sound intervals. None if the budget does not cover a warm-up that was set by hand.
  [[nodiscard]] std::optional<Plan> first() const;

  /// A fresh run with `factor` times the measured time of `plan`, or as much of that as the budget allows.
  [[nodiscard]] std::optional<Plan> longer(const Plan& plan, double factor) const;

  /// The replications to add to `plan` for the same end, if that is the better way. They keep what has been run.
  [[nodiscard]] std::optional<int> to_add(const Plan& plan, double factor) const;

  /// The largest factor that is still possible.
  [[nodiscard]] double affordable(const Plan& plan) const;

  /// The time over which a run of this plan is correlated.
  [[nodiscard]] double memory(const Plan& plan) const;

 private:
  [[nodiscard]] bool horizon_can_grow() const;
  [[nodiscard]] std::optional<Plan> fitted(double replications, double horizon) const;
  [[nodiscard]] double in_periods(double horizon, bool round_up) const;
  /// Sets the sections and the batches.
  [[nodiscard]] Plan divided(Plan plan) const;
  [[nodiscard]] double warmup_for(double horizon) const;

  const Scenario& scenario_;
  const SimulationSettings& settings_;
  const EventBudget& budget_;
  const Pilot& pilot_;
};

using Planner = RunLength;  ///< Its name in release 0.1.0.

}  // namespace pbftsim::sim
