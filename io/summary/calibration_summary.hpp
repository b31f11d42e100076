// The summary of calibrate.
#pragma once

#include "io/summary/summary.hpp"

namespace pbftsim::io {

Summary summary_of(const Calibration& calibration, const Experiment& experiment);

}  // namespace pbftsim::io
