#include "cli/point_warnings.hpp"

#include <map>

#include "model/text.hpp"

namespace pbftsim::cli {

void add_warnings_of(std::span<const Point> points, std::vector<std::string>& warnings) {
  struct Kind {
    std::string example;
    int count = 0;
  };
  std::map<std::string, Kind> kinds;
  const auto count = [&](const std::string& message) {
    std::string words = message;
    std::erase_if(words, [](char c) { return std::string_view("0123456789.e-").find(c) != std::string_view::npos; });
    ++kinds.try_emplace(words, Kind{message}).first->second.count;
  };
  for (const Point& point : points) {
    if (point.evaluation.refusal) count("not evaluated: " + *point.evaluation.refusal);
    for (const std::string& warning : point.evaluation.warnings) count(warning);
  }

  for (const auto& [words, kind] : kinds) {
    warnings.push_back(text(kind.count, " of ", points.size(), " points", kind.count > 1 ? ", the first of them" : "",
                            ": ", kind.example));
  }
}

}  // namespace pbftsim::cli
