// Where work is done: here or on the ranks of an MPI job, and with a store if there is a folder for one.
#pragma once

#include <memory>
#include <optional>

#include "cli/options.hpp"
#include "jobs/remote/dispatcher.hpp"
#include "jobs/store/resuming.hpp"

namespace pbftsim::cli {

class Workshop {
 public:
  /// Throws InputError if the folder or its store cannot be used.
  Workshop(const Options& options, const Platform& platform);

  /// These throw sim::PlatformError.
  std::unique_ptr<Evaluator> evaluator(const Recipe& recipe);
  const sim::Runner& runner();

  /// Saves what is left. Returns a sentence on what was reused, if anything was.
  std::optional<std::string> close();

 private:
  int jobs_;
  const Platform& platform_;
  std::optional<Dispatcher> dispatcher_;
  std::optional<Store> store_;
  Reuse reuse_;
  std::optional<sim::Runner> runner_;
};

/// If pbftsim-mpi started this process as a rank's worker: does that job, and returns true.
bool serve_if_asked();

}  // namespace pbftsim::cli
