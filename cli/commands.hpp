// The commands. Each has a file of its own.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/engines.hpp"
#include "cli/options.hpp"
#include "io/output/results.hpp"

namespace pbftsim::cli {

/// All that a command gets.
struct Request {
  const Options& options;
  const io::Experiment& experiment;
  Engines& engines;
  const Progress& progress;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view details;
  std::string_view examples;
  io::Results (*run)(const Request&) = nullptr;
  std::string (*write)(const Options&) = nullptr;  ///< In place of `run`, if what it prints is no result.
  bool reads_file = true;
};

extern const Command kInit;
extern const Command kSolve;
extern const Command kSimulate;
extern const Command kValidate;
extern const Command kSweep;
extern const Command kOptimize;
extern const Command kCalibrate;
extern const Command kExport;

std::span<const Command* const> commands();

/// The commented file that init prints.
std::string_view starter_file();

}  // namespace pbftsim::cli
