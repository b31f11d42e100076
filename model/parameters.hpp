// A scenario's numbers by their dotted paths, and the values that each may take.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "model/scenario.hpp"

namespace pbftsim {

struct Parameter {
  enum class Kind { count, rate, time, bytes, number, fraction };

  std::string path;
  std::string_view meaning;
  Kind kind;
  double least;
  double most;
  bool required;  ///< Where it applies, it has no default.
  std::function<double(const Scenario&)> get;
  std::function<void(Scenario&, double)> set;  ///< The value must be one that the parameter `accepts`.
  /// Whether the scenario has such a number: only some laws have a shape.
  std::function<bool(const Scenario&)> applies = [](const Scenario& /*scenario*/) { return true; };
  std::string not_below{};       ///< The path of another that it must not be less than, if any.
  std::string_view limitless{};  ///< The word for an infinite value, if it may have one: "each" or "instant".

  [[nodiscard]] bool accepts(double value) const;
  /// What it accepts, to end a sentence: "a whole number from 1 to 10000".
  [[nodiscard]] std::string accepted() const;
};

/// Those whose paths are the same in every scenario, whether or not they apply to it.
std::span<const Parameter> parameters();

/// Those whose paths hold a name or a number that the scenario chose, whether or not they apply.
std::vector<Parameter> own_parameters(const Scenario& scenario);

/// All that apply to this scenario. Some paths depend on it, as rates.consensus.by_hot_nodes.4 does.
std::vector<const Parameter*> parameters_of(const Scenario& scenario);

/// Null unless the path is among those.
const Parameter* find_parameter(std::string_view path, const Scenario& scenario);

/// Null unless the path is among `parameters()`.
const Parameter* find_parameter(std::string_view path);

struct PlacedLaw {
  std::string path;
  const Law* law;
};

/// Each law that the scenario uses. They point into it.
std::vector<PlacedLaw> laws_of(const Scenario& scenario);

/// The last keys of the paths that lie directly under `path`, such as "nodes" under "cluster".
std::vector<std::string_view> keys_under(std::string_view path);

}  // namespace pbftsim
