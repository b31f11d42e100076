// The tables of solve --sensitivity.
#pragma once

#include "io/summary/summary.hpp"

namespace pbftsim::io {

std::vector<Table> tables_of(const Sensitivity& sensitivity);

}  // namespace pbftsim::io
