// The summaries of results that are made of many points.
#pragma once

#include "io/output/summary.hpp"

namespace pbftsim::io {

Summary summary_of(const Sweep& sweep, const Experiment& experiment);
Summary summary_of(const Optimization& optimization, const Experiment& experiment);

/// Those that a sweep's table and charts show.
std::vector<Metric> leading_metrics(const Sweep& sweep, const Experiment& experiment);

}  // namespace pbftsim::io
