// From a sample to each metric's value and interval, and to what the sample cannot tell.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/sample.hpp"

namespace pbftsim::sim {

/// What is known of a run from outside its sample.
struct Circumstances {
  bool settled;   ///< Whether it shows the long run at all.
  double memory;  ///< The time over which the state is correlated: about as long as one episode can last.
  double warmup;  ///< The longer of the warm-up that was run and the one that the pilot found.
  double doubt;   ///< Standard errors are multiplied by this, to cover a warm-up that was too short.
  double confidence;
  std::optional<double> significance;  ///< If a validation needs its wider intervals; over all metrics together.
};

struct Estimates {
  Metrics metrics;
  std::map<Metric, int> episodes;  ///< Of each rare metric.
  std::vector<std::string> warnings;
};

Estimates estimate_metrics(const Scenario& scenario, const Sample& sample, const Circumstances& circumstances);

}  // namespace pbftsim::sim
