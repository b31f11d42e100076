#include "io/csv.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/numbers.hpp"

namespace pbftsim::io {
namespace {

using Row = std::vector<std::string>;

std::string cell(double number) { return std::isfinite(number) ? fmt::format("{}", number) : ""; }

void append(Row& row, const Estimate& estimate, bool with_interval) {
  row.push_back(cell(estimate.value));
  if (!with_interval) return;
  row.push_back(estimate.interval ? cell(estimate.interval->low) : "");
  row.push_back(estimate.interval ? cell(estimate.interval->high) : "");
}

std::vector<Row> rows_of(const Evaluation& evaluation, const Experiment& experiment) {
  const bool simulated = evaluation.run.has_value();
  std::vector<Row> rows{simulated ? Row{"metric", "value", "low", "high", "unit"} : Row{"metric", "value", "unit"}};
  for (const Metric metric : evaluation.metrics.present()) {
    Row& row = rows.emplace_back(Row{std::string(name_of(metric))});
    append(row, evaluation.metrics[metric], simulated);
    row.push_back(unit_of(metric, experiment.scenario.time_unit));
  }
  return rows;
}

std::vector<Row> rows_of(const Validation& validation, const Experiment& experiment) {
  std::vector<Row> rows{{"metric", "value", "low", "high", "unit", "exact", "verdict"}};
  for (const auto& [metric, finding] : validation.findings) {
    Row& row = rows.emplace_back(Row{std::string(name_of(metric))});
    append(row, validation.simulated.metrics[metric], true);
    row.insert(row.end(), {unit_of(metric, experiment.scenario.time_unit), cell(validation.exact.metrics.value(metric)),
                           std::string(name_of(finding.verdict))});
  }
  return rows;
}

}  // namespace

std::string csv_text(std::string_view text) {
  const bool like_a_formula = text.find_first_of("=+-@\t\r") == 0;
  std::string quoted = like_a_formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return text.empty() ? "" : quoted + '"';
}

std::string to_csv(const Results& results) {
  std::string csv;
  for (const Row& row : std::visit([&](const auto& it) { return rows_of(it, results.experiment); }, results.outcome)) {
    csv += fmt::format("{}\n", fmt::join(row, ","));
  }
  return csv;
}

}  // namespace pbftsim::io
