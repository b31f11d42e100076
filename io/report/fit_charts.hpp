// The charts of a fit: each law beside what the log itself shows.
#pragma once

#include "io/log/log_file.hpp"
#include "io/report/chart.hpp"

namespace pbftsim::io {

std::vector<Chart> charts_for(const LogFit& fit);

}  // namespace pbftsim::io
