// Runs jobs in forked processes, and collects what they write.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "model/errors.hpp"

namespace pbftsim::sim {

struct WorkerDied : RunError {
  WorkerDied(int wait_status, std::string words);

  int exit_status;         ///< -1 if a signal ended it.
  std::string last_words;  ///< The start of what it printed.
};

/// Passes one message from a child to its parent.
using Send = std::function<void(std::string_view message)>;

/// Runs in the child. Returns whether that process can take another job.
using Job = std::function<bool(std::size_t index, const Send& send)>;

using Messages = std::vector<std::string>;

/// Both are called in the parent, and may throw.
struct JobListener {
  std::function<void(std::size_t index, Messages messages)> finished;
  std::function<void(std::size_t messages)> heartbeat;  ///< Hears how many have come, several times a second.
};

/// Runs jobs 0 to count - 1, `at_once` at a time. However this ends, no child is left. The caller must have no
/// other threads.
void run_in_workers(std::size_t count, int at_once, const Job& job, const JobListener& listener);

void write_all(int descriptor, std::span<const std::byte> bytes);

/// The cores that this process may run on.
int usable_cores();

}  // namespace pbftsim::sim
