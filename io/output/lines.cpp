#include "io/output/lines.hpp"

#include "io/output/numbers.hpp"

namespace pbftsim::io {

std::vector<Line> lines_of(const Evaluation& evaluation, TimeUnit unit) {
  std::vector<Line> lines;
  for (const Metric metric : evaluation.metrics.present())
    lines.push_back({std::string(name_of(metric)), metric, evaluation.metrics[metric]});
  for (const auto& [time, availability] : evaluation.transient) {
    lines.push_back({"availability at " + show_time(time, unit, 6), Metric::availability, availability, true});
  }
  return lines;
}

std::vector<Line> lines_of(const Validation& validation, TimeUnit unit) {
  std::vector<Line> lines = lines_of(validation.simulated, unit);
  std::size_t moment = 0;
  for (Line& line : lines) {
    if (line.transient) {
      line.exact = validation.exact.transient[moment].availability;
      line.finding = validation.transient[moment++];
    } else if (validation.findings.contains(line.metric)) {
      line.exact = validation.exact.metrics[line.metric];
      line.finding = validation.findings.at(line.metric);
    }
  }
  return lines;
}

}  // namespace pbftsim::io
