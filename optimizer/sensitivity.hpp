// What to improve: how the main metrics answer to each rate, and to one more of each count.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "optimizer/sweep.hpp"

namespace pbftsim {

inline constexpr std::array kSensitiveMetrics{Metric::unavailability, Metric::response_time, Metric::cost};

struct Sensitivity {
  /// For each metric, each rate's elasticity: the relative change of the metric over that of the rate. The
  /// strongest comes first. NaN where the metric is 0 or has no value.
  std::map<Metric, Settings> elasticities;
  Evaluation base;
  std::vector<Point> one_more;  ///< Node at each site, crew and place in the queue.

  /// Those of kSensitiveMetrics that the evaluator gave.
  [[nodiscard]] std::vector<Metric> metrics() const;
};

/// The cluster's rates, those that its sites have for themselves, and the mean times of their outages.
std::vector<const Parameter*> paces_of(const Scenario& scenario);

/// The evaluator must be free of noise, and be asked for kSensitiveMetrics. Throws InputError if it refuses `base`.
Sensitivity sensitivity(const Scenario& base, Evaluator& evaluator, const Progress& progress = ignore_progress);

}  // namespace pbftsim
