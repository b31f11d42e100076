// The one place that builds evaluators: to work here or on the ranks of an MPI job, with a store or without.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "jobs/remote/dispatcher.hpp"
#include "jobs/store/resuming.hpp"

namespace pbftsim {

/// The simulator at that effort: screening, or with intervals.
Recipe recipe_for(const Effort& effort, const sim::Assignment& assignment);

/// It must outlive what it makes.
class EvaluatorFactory {
 public:
  /// `jobs` is the number of cores to use. Throws StoreError if the store cannot be used.
  EvaluatorFactory(Platform platform, int jobs, const std::optional<std::filesystem::path>& store = std::nullopt);

  /// From now on, work goes to the ranks, if pbftsim-mpi started this process to hand it out.
  void dispatch_if_asked();

  /// These throw sim::PlatformError.
  std::unique_ptr<Evaluator> evaluator(const Recipe& recipe);
  const sim::Runner& runner();

  /// Saves what is left, and tells what was reused.
  Reuse close();

 private:
  Platform platform_;
  int jobs_;
  std::optional<Dispatcher> dispatcher_;
  std::optional<Store> store_;
  Reuse reuse_;
  std::optional<sim::Runner> runner_;
};

/// If pbftsim-mpi started this process as a rank's worker: does that job, and returns true.
bool serve_if_asked();

}  // namespace pbftsim
