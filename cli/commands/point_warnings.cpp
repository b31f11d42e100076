#include "cli/commands/point_warnings.hpp"

#include <algorithm>
#include <map>

#include "model/text.hpp"

namespace pbftsim::cli {

void add_warnings_of(std::span<const Point> points, std::vector<std::string>& warnings) {
  struct Group {
    std::string example;
    int count = 0;
  };
  // A refusal, or a warning from an evaluator that gave it no type, has no concern.
  std::map<std::pair<std::optional<Concern>, std::string>, Group> groups;
  const auto count = [&](std::optional<Concern> concern, const std::string& subject, const std::string& message) {
    ++groups.try_emplace({concern, subject}, Group{message}).first->second.count;
  };
  for (const Point& point : points) {
    const Evaluation& evaluation = point.evaluation;
    if (evaluation.refusal) count(std::nullopt, "", "not evaluated: " + *evaluation.refusal);
    for (const std::string& message : evaluation.warnings) {
      const auto typed = std::ranges::find(evaluation.typed_warnings, message, &Warning::text);
      typed == evaluation.typed_warnings.end() ? count(std::nullopt, message, message)
                                               : count(typed->concern, typed->subject, message);
    }
  }

  for (const auto& [kind, group] : groups) {
    warnings.push_back(text(group.count, " of ", points.size(), " points", group.count > 1 ? ", the first of them" : "",
                            ": ", group.example));
  }
}

}  // namespace pbftsim::cli
