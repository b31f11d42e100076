// The report as one HTML page that needs nothing else.
#pragma once

#include <span>
#include <string>

#include "io/output/results.hpp"

namespace pbftsim::io {

struct Figure {
  std::string svg;
  std::string caption;
};

std::string to_html(const Results& results, std::span<const Figure> figures);

}  // namespace pbftsim::io
