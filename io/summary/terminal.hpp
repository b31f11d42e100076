// A summary as text for a terminal.
#pragma once

#include <string>

#include "io/summary/summary.hpp"

namespace pbftsim::io {

/// Broken at spaces to fit the width. Each later line starts with `indent`.
std::string wrapped(std::string_view paragraph, std::string_view indent = "", std::size_t width = 80);

/// A table that is too wide has its cells broken into lines, and if that is not enough, is cut into several.
std::string to_text(const Summary& summary, bool colour, std::size_t width = 80);

}  // namespace pbftsim::io
