#include <nlohmann/json.hpp>

#include <algorithm>

#include "tests/bench/comparison.hpp"
#include "tests/support/program.hpp"

namespace pbftsim::bench {
namespace {

using nlohmann::json;

struct Cost {
  double events;
  double cpu_seconds;
  double seconds;

  [[nodiscard]] double millions_a_second() const { return events / cpu_seconds / 1e6; }
};

/// The whole command: start-up, pilot and statistics included.
Cost simulate(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const test::Outcome outcome = test::run_on_paper("simulate", arguments);
  return {json::parse(outcome.out).at("run").at("events"), outcome.cpu_seconds, outcome.seconds};
}

/// The fastest of three, as for the solver.
Cost fixed_run(const std::string& jobs, const std::string& nodes) {
  const auto once = [&] {
    return simulate(
        {"simulation.horizon=12000", "simulation.replications=32", "cluster.nodes=" + nodes, "--jobs", jobs});
  };
  return std::min({once(), once(), once()}, [](const Cost& a, const Cost& b) { return a.seconds < b.seconds; });
}

/// The peer's own clock, which leaves Python's start-up out.
Cost simpy() {
  const test::Outcome outcome =
      test::Process({"/usr/bin/python3", test::source_file("tests/bench/simpy_peer.py")}).wait();
  const json result = json::parse(outcome.out);
  return {result.at("events"), result.at("seconds"), outcome.seconds};
}

}  // namespace

Comparisons compare_simulator() {
  constexpr int kSeeds = 8;
  double to_precision = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    to_precision += simulate({"simulation.targets=response_time", "--seed", std::to_string(seed)}).cpu_seconds / kSeeds;
  }
  const Cost peer = simpy();
  const Cost one = fixed_run("1", "15");
  const Cost two = fixed_run("2", "15");
  const auto pace = [](const std::string& work, const Cost& ours, const Cost& other, double target) {
    return Comparison{work,
                      ours.millions_a_second(),
                      other.millions_a_second(),
                      "M/s",
                      ours.millions_a_second() / other.millions_a_second(),
                      Target::at_least,
                      target};
  };
  return {pace("events a CPU second, against SimPy", one, peer, 3),
          {"CPU time to ±1% on response time, against SimPy with batch means", to_precision, peer.cpu_seconds, "s",
           peer.cpu_seconds / to_precision, Target::at_least, 8},
          {"simulate on two cores, against one", two.seconds, one.seconds, "s", one.seconds / two.seconds,
           Target::at_least, 1.8},
          pace("events a CPU second at 150 nodes, against 15", fixed_run("1", "150"), one, 0.6)};
}

}  // namespace pbftsim::bench
