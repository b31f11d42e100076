// One cluster's metrics, or their validation, as a summary.
#pragma once

#include "io/summary/summary.hpp"

namespace pbftsim::io {

Summary summary_of(const Evaluation& evaluation, const Experiment& experiment);
Summary summary_of(const Validation& validation, const Experiment& experiment);

}  // namespace pbftsim::io
