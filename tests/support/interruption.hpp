// A simulated search of a few seconds, to interrupt.
#pragma once

#include <csignal>
#include <thread>

#include "tests/support/program.hpp"

namespace pbftsim::test {

inline std::vector<std::string> short_simulated_search(const std::string& folder) {
  return on_paper("optimize",
                  {"optimize={variables: {rates.repair: {from: 6, to: 10}}, population: 10, generations: 25}",
                   "simulation.max_events=2e6", "--evaluator", "simulation", "--format", "json", "--out", folder});
}

inline void kill_after(const std::vector<std::string>& command, double seconds) {
  Process process(command);
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
  kill(process.id(), SIGKILL);
  process.wait();
}

}  // namespace pbftsim::test
