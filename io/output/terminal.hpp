// A summary as plain text.
#pragma once

#include <string>

#include "io/output/summary.hpp"

namespace pbftsim::io {

std::string to_text(const Summary& summary, bool colour);

/// Broken at spaces into lines of about 100 columns.
std::string wrapped(std::string_view paragraph, std::string_view indent = "");

}  // namespace pbftsim::io
