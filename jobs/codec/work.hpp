// Work as plain values: all that decides a result, so that it can be stored or sent to another machine.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "sim/control/steady_state.hpp"

namespace pbftsim {

/// Which evaluator, and how it is set up. The solver reads only the questions.
struct Recipe {
  enum class Engine { exact, simulation, screening };

  Engine engine = Engine::exact;
  sim::Assignment assignment{};
};

struct EvaluationTask {
  Recipe recipe;
  std::vector<Scenario> batch;
};

struct ReplicationTask {
  Platform platform;
  std::vector<sim::Replication> replications;
};

using Task = std::variant<EvaluationTask, ReplicationTask>;

/// An exception on its way back.
struct Failure {
  bool platform_at_fault = false;
  std::string message;
};

using Reply = std::variant<Failure, std::vector<Evaluation>, std::vector<sim::Observations>>;

}  // namespace pbftsim
