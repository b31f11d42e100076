// What a command found, before it takes any format.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/experiment.hpp"
#include "model/evaluator.hpp"
#include "validation/validation.hpp"

namespace pbftsim::io {

struct Results {
  std::string command;
  Experiment experiment;
  std::variant<Evaluation, Validation> outcome;
  std::vector<std::string> warnings;
};

}  // namespace pbftsim::io
