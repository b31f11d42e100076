// Made-up logs of nodes whose laws are known.
#pragma once

#include <cmath>

#include "model/fit/incidents.hpp"
#include "sim/random/random.hpp"

namespace pbftsim::test {

/// Weibull lives with a mean of 1, and repairs of 0.01. The nodes are new at the log's start, or began long before it.
inline fit::IncidentLog synthetic_log(double shape, std::size_t nodes, double length, fit::StartAges ages,
                                      std::uint64_t seed) {
  sim::RandomStream random({seed, 0, 0, 0});
  const auto life = [&] { return std::pow(random.exponential(), 1 / shape) / std::tgamma(1 + 1 / shape); };
  fit::IncidentLog log{{}, nodes, length};
  for (std::size_t node = 0; node < nodes; ++node) {
    for (double time = (ages == fit::StartAges::fresh ? 0 : -30) + life(); time < length; time += 0.01 + life()) {
      if (time + 0.01 > 0) log.incidents.push_back({node, time, time + 0.01});
    }
  }
  return log;
}

}  // namespace pbftsim::test
