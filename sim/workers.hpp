// Runs jobs in forked processes, one each, and collects what they write.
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

/// Runs in the child.
using Job = std::function<void(std::size_t index, const Send& send)>;

using Messages = std::vector<std::string>;

/// Runs jobs 0 to count - 1, `at_once` at a time, and returns what each sent. `heartbeat` hears how many messages
/// have come so far, several times a second, and may throw. However this ends, no child is left. The caller must
/// have no other threads.
std::vector<Messages> run_in_workers(std::size_t count, int at_once, const Job& job,
                                     const std::function<void(std::size_t messages)>& heartbeat);

void write_all(int descriptor, std::span<const std::byte> bytes);

/// The cores that this process may run on.
int usable_cores();

}  // namespace pbftsim::sim
