// The warnings of many points, cut down to a few lines.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "optimizer/sweep.hpp"

namespace pbftsim::cli {

/// Warnings that differ only in their numbers count as one.
void add_warnings_of(std::span<const Point> points, std::vector<std::string>& warnings);

}  // namespace pbftsim::cli
