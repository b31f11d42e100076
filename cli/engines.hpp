// Makes the evaluators that a command asks for, from the options and the experiment.
#pragma once

#include <memory>
#include <optional>

#include "cli/options.hpp"
#include "model/timeline.hpp"
#include "sim/runner.hpp"

namespace pbftsim::cli {

class Engines {
 public:
  Engines(const Options& options, const io::Experiment& experiment) : options_(options), experiment_(experiment) {}

  [[nodiscard]] std::unique_ptr<Evaluator> exact() const;
  /// These throw sim::PlatformError.
  std::unique_ptr<Evaluator> simulation(const std::optional<ValidationSettings>& validation = std::nullopt);
  std::unique_ptr<Evaluator> simulation(const Effort& effort);
  /// Empty unless there is a report to draw it in.
  Timeline timeline();

 private:
  const sim::Runner& runner();

  const Options& options_;
  const io::Experiment& experiment_;
  std::optional<sim::Runner> runner_;
};

}  // namespace pbftsim::cli
