// What a solution will take, known before it starts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/questions.hpp"
#include "model/scenario.hpp"

namespace pbftsim::ctmc {

inline constexpr double kMostBytes = 4e9;
inline constexpr double kMostOperations = 1e13;  ///< A few minutes of one core.

struct ProblemSize {
  std::uint64_t states;
  double bytes;
  double operations;  ///< Multiply-adds, at most; slow ones count several times.

  [[nodiscard]] bool too_large() const { return bytes > kMostBytes || operations > kMostOperations; }
};

ProblemSize problem_size(const Scenario& scenario, const Questions& questions);

/// The questions without the topics that were not asked for by name and would take a minute or more.
Questions affordable(const Scenario& scenario, Questions questions);

/// Why the problem is refused, and what to do instead, if it is.
std::optional<std::string> refusal(const Scenario& scenario, const Questions& questions);

}  // namespace pbftsim::ctmc
