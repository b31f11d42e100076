// What an exact solution will take, known before it starts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/scenario.hpp"

namespace pbftsim::ctmc {

inline constexpr double kMostBytes = 4e9;
inline constexpr double kMostOperations = 1e13;  ///< A few minutes of one core.

struct ProblemSize {
  std::uint64_t states;
  double bytes;
  double operations;  ///< Multiply-adds, at most.
};

ProblemSize problem_size(const Scenario& scenario);

/// Why a problem of this size is refused, if it is.
std::optional<std::string> too_large(const ProblemSize& size);

}  // namespace pbftsim::ctmc
