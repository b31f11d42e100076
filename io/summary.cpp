#include "io/summary.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "io/numbers.hpp"
#include "io/points_summary.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

Tone tone_of(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return Tone::doubtful;
  return verdict == Verdict::agree ? Tone::good : Tone::bad;
}

std::string interval_title(const Experiment& experiment) {
  return text(100 * experiment.simulation.confidence, "% interval");
}

/// The unit, or for availability its nines.
std::string unit_cell(Metric metric, const Metrics& metrics, const Experiment& experiment) {
  return metric == Metric::availability ? show_nines(metrics) : unit_of(metric, experiment.scenario.time_unit);
}

std::string describe_run(const RunSummary& run, const Experiment& experiment) {
  const std::string_view unit = name_of(experiment.scenario.time_unit);
  return text("Simulated ", run.replications, run.replications == 1 ? " replication of " : " replications of ",
              rounded(run.horizon), " ", unit, " after ", rounded(run.warmup), " ", unit, " of warm-up; ",
              show_count(run.events), " events in all, seed ", experiment.simulation.seed, ".");
}

std::string describe_service(const Metrics& metrics, const Experiment& experiment) {
  const auto shown = [&](Metric metric) {
    const Estimate& estimate = metrics[metric];
    return estimate.basis == Basis::exact ? show_exact(metric, estimate.value, 4) : show_value(metric, estimate);
  };
  const Estimate& availability = metrics[Metric::availability];
  const Estimate& response = metrics[Metric::response_time];
  if (availability.value == 0 && std::isinf(response.value) && availability.basis != Basis::unsettled) {
    return "In the long run the service is down, and no transaction commits.";
  }
  if (response.basis == Basis::unsettled || response.basis == Basis::rare) {
    return "The run is too short to tell the long run: the values below may be far from it.";
  }
  const std::string up = availability.basis != Basis::rare ? shown(Metric::availability)
                                                           : show_interval(Metric::availability, availability);
  return fmt::format("Availability is {}, and a transaction takes {} {} on average.", up, shown(Metric::response_time),
                     name_of(experiment.scenario.time_unit));
}

Summary summary_of(const Evaluation& evaluation, const Experiment& experiment) {
  const Metrics& metrics = evaluation.metrics;
  Table table{.columns = {{"metric"}, {evaluation.run ? "simulated" : "exact", Align::right}}};
  if (evaluation.run) table.columns.push_back({interval_title(experiment)});
  table.columns.push_back({"unit"});
  for (const Metric metric : metrics.present()) {
    std::vector<Cell> row{std::string(name_of(metric)), show_value(metric, metrics[metric])};
    if (evaluation.run) row.emplace_back(show_interval(metric, metrics[metric]));
    row.emplace_back(unit_cell(metric, metrics, experiment));
    table.rows.push_back(std::move(row));
  }
  const std::string method = evaluation.run ? describe_run(*evaluation.run, experiment)
                                            : text("Solved a chain of ", show_count(*evaluation.states), " states.");
  return {.answer = describe_service(metrics, experiment), .tables = {table}, .notes = {method}};
}

std::string describe_verdict(const Validation& validation, const Experiment& experiment) {
  std::map<Verdict, std::vector<std::string>> names;
  for (const auto& [metric, finding] : validation.findings) names[finding.verdict].emplace_back(name_of(metric));
  const std::size_t all = validation.findings.size();
  const std::size_t agreeing = names[Verdict::agree].size();
  if (validation.verdict == Verdict::disagree) {
    return text("Disagree: the simulation differs from the exact chain on ", listed(names[Verdict::disagree]), ".");
  }
  if (validation.verdict == Verdict::inconclusive) {
    return text("Inconclusive: nothing disagrees, but only ", agreeing, " of ", all,
                " metrics are shown to agree, and not every target is among them.");
  }
  return text("Agree: the simulation is within ", 100 * experiment.validation.tolerance, "% of the exact chain on ",
              agreeing == all ? text("all ", all) : text("every target, and on ", agreeing, " of ", all), " metrics.");
}

Summary summary_of(const Validation& validation, const Experiment& experiment) {
  Table table{.columns = {{"metric"},
                          {"exact", Align::right},
                          {"simulated", Align::right},
                          {interval_title(experiment)},
                          {"unit"},
                          {"verdict"}}};
  std::map<std::string, std::vector<std::string>> reasons;
  for (const auto& [metric, finding] : validation.findings) {
    const Estimate& simulated = validation.simulated.metrics[metric];
    table.rows.push_back({std::string(name_of(metric)), show_value(metric, validation.exact.metrics[metric]),
                          show_value(metric, simulated), show_interval(metric, simulated),
                          unit_cell(metric, validation.exact.metrics, experiment),
                          Cell(std::string(name_of(finding.verdict)), tone_of(finding.verdict))});
    if (!finding.reason.empty()) reasons[finding.reason].emplace_back(name_of(metric));
  }
  Summary summary{
      .answer = describe_verdict(validation, experiment), .tone = tone_of(validation.verdict), .tables = {table}};
  for (const auto& [reason, names] : reasons) summary.notes.push_back(text(listed(names), ": ", reason, "."));
  summary.notes.push_back(describe_run(*validation.simulated.run, experiment));
  return summary;
}

}  // namespace

Summary summarize(const Results& results) {
  Summary summary = std::visit([&](const auto& it) { return summary_of(it, results.experiment); }, results.outcome);
  summary.title = results.experiment.name;
  return summary;
}

}  // namespace pbftsim::io
