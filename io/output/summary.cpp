#include "io/output/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/output/calibration_summary.hpp"
#include "io/output/file_notes.hpp"
#include "io/output/lines.hpp"
#include "io/output/numbers.hpp"
#include "io/output/points_summary.hpp"
#include "io/output/sensitivity_summary.hpp"
#include "model/assumptions.hpp"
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

/// The unit, and the value in words that people read, where that helps.
std::string unit_cell(const Line& line, const Metrics& metrics, TimeUnit unit) {
  if (line.transient) return "";
  std::string plain = unit_of(line.metric, unit);
  if (!metrics.has(line.metric)) return plain;
  if (line.metric == Metric::availability) return show_nines(metrics);
  if (line.metric == Metric::unavailability) return show_downtime(metrics[line.metric]);
  const double value = metrics.value(line.metric);
  const bool is_time = info(line.metric).dimension == Dimension::time;
  const double time = is_time ? value : 1 / value;
  const bool helps =
      (is_time || (info(line.metric).dimension == Dimension::rate && line.metric != Metric::throughput)) &&
      std::isfinite(time) && (time > 1000 || time < 0.001);
  return helps ? text(plain, is_time ? " (" : " (one in ", show_time(time, unit, 2), ")") : plain;
}

std::string describe_run(const RunSummary& run, const Experiment& experiment) {
  const std::string_view unit = name_of(experiment.scenario.time_unit);
  const std::string replications = text(run.replications, run.replications == 1 ? " replication" : " replications");
  const std::string layout = run.method == SimulationMethod::multiscale
                                 ? text(replications, " by the multiscale method, which weights rare events")
                                 : text(replications, " of ", rounded(run.horizon), " ", unit, " after ",
                                        rounded(run.warmup), " ", unit, " of warm-up, by the plain method");
  return text("Simulated ", layout, "; ", show_count(run.events), " events",
              run.messages > 0 ? text(" and ", show_count(run.messages), " messages") : "", " in all, seed ",
              experiment.simulation.seed, ".");
}

std::string describe_quorum(const Cluster& cluster) {
  return text("Under the ", name_of(*cluster.quorum), " rule, the service needs ", cluster.needed(), " of ",
              cluster.voters(), " votes, and tolerates ", cluster.faults(),
              cluster.faults() == 1 ? " Byzantine node." : " Byzantine nodes.");
}

std::string describe_service(const Metrics& metrics, TimeUnit unit) {
  std::vector<Metric> leading{Metric::availability, Metric::response_time};
  std::erase_if(leading, [&](Metric metric) { return !metrics.has(metric); });
  if (leading.empty()) leading = {metrics.present().front()};

  std::vector<std::string> phrases;
  for (const Metric metric : leading) {
    const Estimate& estimate = metrics[metric];
    if (!estimate.solved() && !estimate.interval)
      return "The run is too short to tell the long run: the values below may be far from it.";
    if (metric == Metric::response_time && std::isinf(estimate.value))
      return "In the long run the service is down, and no transaction commits.";
    const std::string value = estimate.basis == Basis::rare    ? show_interval(metric, estimate)
                              : estimate.basis == Basis::exact ? show_exact(metric, estimate.value, 4)
                                                               : show_value(metric, estimate);
    const std::string name = unit_of(metric, unit);
    phrases.push_back(metric == Metric::response_time
                          ? text("a transaction takes ", value, " ", name, " on average")
                          : text(name_of(metric), " is ", value, name.empty() ? "" : " ", name));
  }
  std::string sentence = listed(phrases) + ".";
  sentence.front() = static_cast<char>(sentence.front() - 'a' + 'A');
  return sentence;
}

void add_profile(Summary& summary, std::span<const Phase> profile, TimeUnit unit) {
  if (profile.empty()) return;
  std::vector<Metric> metrics = profile.front().metrics.present();
  if (profile.front().metrics.has(Metric::availability)) std::erase(metrics, Metric::unavailability);
  if (metrics.size() > 4) metrics.resize(4);
  Table table{.caption = "Over the period, each with the half-width of its interval:",
              .columns = {{"from", Align::right}}};
  for (const Metric metric : metrics) table.columns.push_back({titled(metric, unit), Align::right});
  for (const Phase& phase : profile) {
    std::vector<Cell>& row = table.rows.emplace_back(1, show_time(phase.from, unit, 4));
    for (const Metric metric : metrics) row.emplace_back(show_compact(metric, phase.metrics[metric]));
  }
  summary.tables.push_back(std::move(table));
}

Summary summary_of(const Evaluation& evaluation, const Experiment& experiment) {
  const TimeUnit unit = experiment.scenario.time_unit;
  const bool lumped = experiment.analysis.method == Method::hierarchical;
  Table table{.columns = {{"metric"}, {evaluation.run ? "simulated" : lumped ? "value" : "exact", Align::right}}};
  if (evaluation.run) table.columns.push_back({interval_title(experiment)});
  table.columns.push_back({"unit"});
  for (const Line& line : lines_of(evaluation, unit)) {
    std::vector<Cell> row{line.name, show_value(line.metric, line.estimate)};
    if (evaluation.run) row.emplace_back(show_interval(line.metric, line.estimate));
    row.emplace_back(unit_cell(line, evaluation.metrics, unit));
    table.rows.push_back(std::move(row));
  }
  const auto of_the_pools = [](Metric metric) { return needed_for(metric) == Exactness::long_run_of_pools; };
  const bool site_by_site = experiment.scenario.cluster.has_sites() && evaluation.transient.empty() &&
                            std::ranges::all_of(evaluation.metrics.present(), of_the_pools);
  const std::string method = evaluation.run
                                 ? describe_run(*evaluation.run, experiment)
                                 : text(site_by_site ? "Solved the sites' own chains, of " : "Solved a chain of ",
                                        show_count(*evaluation.states), " states",
                                        lumped ? " in two steps: values with a ~ are approximate." : ".");
  Summary summary{.answer = describe_service(evaluation.metrics, unit), .tables = {table}, .notes = {method}};
  add_profile(summary, evaluation.profile, unit);
  return summary;
}

/// Empty where both engines have the same system, and a gap would be a defect.
std::string_view meaning_of_a_gap(const Scenario& scenario, const Validation& validation) {
  const auto is_exact = [&](const auto& found) {
    return needed_for(found.first) <= exactness_of(scenario) && !(scenario.pbft && about_transactions(found.first));
  };
  if (std::ranges::all_of(validation.findings, is_exact) &&
      (validation.transient.empty() || exactness_of(scenario) >= Exactness::pools))
    return "";
  if (scenario.pbft)
    return " The gap is how far the paper's model is from the protocol, and no fault of either engine.";
  return " The gap is the cost of the paper's assumptions, and no fault of either engine.";
}

/// Of the simulated value from the chain's, where that is more than chance.
std::string show_gap(const Line& line) {
  const double gap = 100 * (line.estimate.value / line.exact.value - 1);
  if (!line.finding || line.finding->verdict != Verdict::disagree || !std::isfinite(gap)) return "";
  return text(gap > 0 ? "+" : "", rounded(gap, 2), "%");
}

std::string describe_verdict(const Validation& validation, const Experiment& experiment) {
  std::map<Verdict, std::vector<std::string>> names;
  std::size_t all = 0;
  for (const Line& line : lines_of(validation, experiment.scenario.time_unit)) {
    if (line.finding) names[line.finding->verdict].push_back(line.name);
    if (line.finding) ++all;
  }
  const std::size_t agreeing = names[Verdict::agree].size();
  if (validation.verdict == Verdict::disagree) {
    return text("Disagree: the simulation differs from the exact chain on ", listed(names[Verdict::disagree]), ".",
                meaning_of_a_gap(experiment.scenario, validation));
  }
  if (validation.verdict == Verdict::inconclusive) {
    return text("Inconclusive: nothing disagrees, but only ", agreeing, " of ", all,
                " metrics are shown to agree, and not every target is among them.");
  }
  return text("Agree: the simulation is within ", 100 * experiment.validation.tolerance, "% of the exact chain on ",
              agreeing == all ? text("all ", all) : text("every target, and on ", agreeing, " of ", all), " metrics.");
}

Summary summary_of(const Validation& validation, const Experiment& experiment) {
  const bool other_system = !meaning_of_a_gap(experiment.scenario, validation).empty();
  Table table{.columns = {{"metric"},
                          {other_system ? "chain" : "exact", Align::right},
                          {"simulated", Align::right},
                          {interval_title(experiment)},
                          {"unit"},
                          {"verdict"}}};
  if (other_system) table.columns.push_back({"gap", Align::right});
  std::map<std::string, std::vector<std::string>> reasons;
  const TimeUnit unit = experiment.scenario.time_unit;
  for (const Line& line : lines_of(validation, unit)) {
    const Cell verdict =
        line.finding ? Cell(std::string(name_of(line.finding->verdict)), tone_of(line.finding->verdict)) : Cell("");
    table.rows.push_back(
        {line.name, line.finding && !about_protocol(line.metric) ? show_value(line.metric, line.exact) : "",
         show_value(line.metric, line.estimate), show_interval(line.metric, line.estimate),
         unit_cell(line, (other_system ? validation.simulated : validation.exact).metrics, unit), verdict});
    if (other_system) table.rows.back().emplace_back(show_gap(line));
    if (other_system && line.finding && line.finding->verdict == Verdict::disagree) continue;
    if (line.finding && !line.finding->reason.empty()) reasons[line.finding->reason].push_back(line.name);
  }
  Summary summary{
      .answer = describe_verdict(validation, experiment), .tone = tone_of(validation.verdict), .tables = {table}};
  for (const auto& [reason, names] : reasons) summary.notes.push_back(text(listed(names), ": ", reason, "."));
  summary.notes.push_back(describe_run(*validation.simulated.run, experiment));
  add_profile(summary, validation.simulated.profile, unit);
  return summary;
}

}  // namespace

Summary summarize(const Results& results) {
  Summary summary = std::visit([&](const auto& it) { return summary_of(it, results.experiment); }, results.outcome);
  summary.title = results.experiment.name;
  const bool one_cluster =
      !std::holds_alternative<Sweep>(results.outcome) && !std::holds_alternative<Optimization>(results.outcome);
  if (one_cluster && results.experiment.scenario.cluster.quorum)
    summary.notes.insert(summary.notes.begin(), describe_quorum(results.experiment.scenario.cluster));
  for (std::string& note : notes_on_files(results.experiment)) summary.notes.push_back(std::move(note));
  if (std::holds_alternative<Calibration>(results.outcome))
    summary.notes.emplace_back("To use the mean times in place of the pbft section, put this under rates:");
  if (results.sensitivity) {
    for (Table& table : tables_of(*results.sensitivity)) summary.tables.push_back(std::move(table));
  }
  return summary;
}

}  // namespace pbftsim::io
