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

/// Runs in the child, and writes its result to the descriptor `out`.
using Job = std::function<void(std::size_t index, int out)>;

/// Runs jobs 0 to count - 1, `at_once` at a time, and returns what each wrote. `heartbeat` hears the bytes that
/// have come so far, several times a second, and may throw. However this ends, no child is left. The caller must
/// have no other threads.
std::vector<std::string> run_in_workers(std::size_t count, int at_once, const Job& job,
                                        const std::function<void(std::size_t bytes)>& heartbeat);

void write_all(int descriptor, std::span<const std::byte> bytes);

/// The cores that this process may run on.
int usable_cores();

}  // namespace pbftsim::sim
