// Turns replications into observations, on all the cores that it is given.
#pragma once

#include <span>
#include <string>

#include "model/evaluator.hpp"
#include "model/platform.hpp"
#include "sim/replication.hpp"

namespace pbftsim::sim {

class Runner {
 public:
  /// Tries the platform out in a worker, since SimGrid aborts on some mistakes. Throws PlatformError.
  Runner(Platform platform, int jobs);

  /// The results depend on the replications alone, and not on the number of jobs.
  [[nodiscard]] std::vector<Observations> run(std::span<const Replication> replications, std::string_view stage,
                                              const Progress& progress) const;

 private:
  [[noreturn]] void reject_platform(const std::string& reason) const;

  Platform platform_;
  int jobs_;
};

}  // namespace pbftsim::sim
