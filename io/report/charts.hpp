// The charts that go with each kind of result.
#pragma once

#include "io/output/results.hpp"
#include "io/report/chart.hpp"

namespace pbftsim::io {

/// Leaves out those that would be empty.
std::vector<Chart> charts_for(const Results& results);

std::vector<Chart> charts_of(const Evaluation& evaluation, const Experiment& experiment);
std::vector<Chart> charts_of(const Validation& validation, const Experiment& experiment);
std::vector<Chart> charts_of(const Sweep& sweep, const Experiment& experiment);
std::vector<Chart> charts_of(const Optimization& optimization, const Experiment& experiment);
std::vector<Chart> charts_of(const Calibration& calibration, const Experiment& experiment);

/// The first of the axes shown runs along x, and each combination of the others is a line.
Chart line_chart(const Sweep& sweep, std::span<const std::size_t> shown, Metric metric, TimeUnit unit);

/// One metric over two axes of a sweep; any others stay at their first value.
Chart heat_map(const Sweep& sweep, std::size_t x, std::size_t y, Metric metric, TimeUnit unit);

/// A value's interval, or the value twice.
Interval extent_of(const Estimate& estimate);

}  // namespace pbftsim::io
