// What makes a scenario senseless.
#pragma once

#include <optional>
#include <string>

#include "model/scenario.hpp"

namespace pbftsim {

struct Fault {
  std::string path;  ///< The key to change.
  std::string message;
};

/// The first reason why the scenario makes no sense, if there is one.
std::optional<Fault> find_fault(const Scenario& scenario);

}  // namespace pbftsim
