// One evaluation or validation as lines of a table, whatever the format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "validation/validation.hpp"

namespace pbftsim::io {

struct Line {
  std::string name;  ///< The metric's, or "availability at 2 h".
  Metric metric;
  Estimate estimate;
  bool transient = false;  ///< Or of one phase: no long-run value.
  Estimate exact{};        ///< Only in a validation, as is the finding.
  std::optional<Finding> finding{};
};

std::vector<Line> lines_of(const Evaluation& evaluation, TimeUnit unit);
std::vector<Line> lines_of(const Validation& validation, TimeUnit unit);

}  // namespace pbftsim::io
