#include "io/report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace pbftsim::io {

Axis axis_for(std::string label, const std::vector<double>& values) {
  std::vector<double> finite;
  std::ranges::copy_if(values, std::back_inserter(finite), [](double value) { return std::isfinite(value); });
  const bool wide =
      !finite.empty() && std::ranges::min(finite) > 0 && std::ranges::max(finite) > 50 * std::ranges::min(finite);
  return {.label = std::move(label), .log = wide};
}

Axis axis_for(std::string label, const std::vector<Series>& series, std::size_t column) {
  std::vector<double> values;
  for (const Series& one : series) {
    if (one.style == Style::band) continue;  // Its lower edge may be 0.
    for (const auto& row : one.rows) values.push_back(row[column]);
  }
  return axis_for(std::move(label), values);
}

}  // namespace pbftsim::io
