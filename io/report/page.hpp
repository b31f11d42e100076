// The report as one HTML page that needs nothing else.
#pragma once

#include <span>
#include <string>

#include "io/summary/summary.hpp"

namespace pbftsim::io {

struct Figure {
  std::string svg;
  std::string caption;
};

/// All on a page but its figures.
struct Page {
  std::string command;
  Summary summary;
  std::vector<std::string> warnings;
  std::string experiment{};  ///< As JSON; empty if there is none.
};

Page page_of(const Results& results);

std::string to_html(const Page& page, std::span<const Figure> figures);

inline std::string to_html(const Results& results, std::span<const Figure> figures) {
  return to_html(page_of(results), figures);
}

}  // namespace pbftsim::io
