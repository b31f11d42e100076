// A fit in words, in tables, and as lines for an experiment file.
#pragma once

#include "io/log/log_file.hpp"
#include "io/summary/summary.hpp"

namespace pbftsim::io {

Summary summarize(const LogFit& fit);

/// The sections `rates` and `uncertainty`, as YAML.
std::string lines_to_paste(const LogFit& fit);

}  // namespace pbftsim::io
