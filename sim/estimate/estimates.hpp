// From a sample to each metric's value and interval, and to what the sample cannot tell.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/estimate/batches.hpp"

namespace pbftsim::sim {

/// The levels at which intervals are wanted.
struct Levels {
  using BoundsAt = std::function<std::optional<Interval>(double alpha)>;

  double alpha;
  std::optional<double> test_alpha;  ///< For each test of a validation.

  [[nodiscard]] Estimate estimate(double value, Basis basis, const BoundsAt& bounds) const {
    return {value, basis, bounds(alpha), test_alpha ? bounds(*test_alpha) : std::nullopt};
  }
  [[nodiscard]] Estimate constant(double value) const {
    return estimate(value, Basis::constant, [=](double /*alpha*/) { return Interval{value, value}; });
  }
};

/// What is known of a run from outside its sample.
struct Circumstances {
  bool settled;   ///< Whether it shows the long run at all.
  double memory;  ///< The time over which the state is correlated: about as long as one episode can last.
  double warmup;  ///< The longer of the warm-up that was run and the one that the pilot found.
  double doubt;   ///< Standard errors are multiplied by this, to cover a warm-up that was too short.
  Levels levels;
};

struct Estimates {
  Metrics metrics;
  std::map<Metric, int> episodes;  ///< Of each rare metric.
  std::vector<std::string> warnings;
};

/// Leaves out the time to the first outage, which the long run does not show.
Estimates estimate_metrics(const Scenario& scenario, std::span<const Metric> metrics, const Batches& sample,
                           const Circumstances& circumstances);

}  // namespace pbftsim::sim
