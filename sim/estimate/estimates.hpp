// From a sample to each metric's value and interval, and to what the sample cannot tell.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/warning.hpp"
#include "sim/estimate/batches.hpp"
#include "sim/estimate/circumstances.hpp"

namespace pbftsim::sim {

struct Estimates {
  Metrics metrics;
  std::map<Metric, int> episodes;  ///< Of each rare metric.
  std::vector<std::string> warnings;
  std::vector<Warning> typed_warnings{};  ///< The same.

  void warn(Warning warning) {
    warnings.push_back(warning.text);
    typed_warnings.push_back(std::move(warning));
  }
};

/// Leaves out the time to the first outage, which the long run does not show.
Estimates estimate_metrics(const Scenario& scenario, std::span<const Metric> metrics, const Batches& sample,
                           const Circumstances& circumstances);

}  // namespace pbftsim::sim
