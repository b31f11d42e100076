// A scenario's numbers by their dotted paths, and the values that each may take.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/scenario.hpp"

namespace pbftsim {

struct Parameter {
  enum class Kind { count, rate, price };

  std::string_view path;
  std::string_view meaning;
  Kind kind;
  double least;
  double most;
  bool required;  ///< It has no default.
  double (*get)(const Scenario&);
  void (*set)(Scenario&, double);  ///< The value must be one that the parameter `accepts`.

  [[nodiscard]] bool accepts(double value) const;
  /// What it accepts, to end a sentence: "a whole number from 1 to 10000".
  [[nodiscard]] std::string accepted() const;
};

std::span<const Parameter> parameters();

/// Null for an unknown path.
const Parameter* find_parameter(std::string_view path);

struct Fault {
  std::string_view path;  ///< The parameter to change.
  std::string message;
};

/// The first reason why the scenario makes no sense, if there is one.
std::optional<Fault> find_fault(const Scenario& scenario);

}  // namespace pbftsim
