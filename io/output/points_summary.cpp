#include "io/output/points_summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/output/numbers.hpp"
#include "model/text.hpp"
#include "optimizer/indicators.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kMostSweepRows = 200;
constexpr std::size_t kFrontRows = 10;

Table table_for(const Settings& at, std::span<const Metric> metrics, TimeUnit unit) {
  Table table;
  for (const Setting& setting : at) table.columns.push_back({titled(*setting.parameter, unit), Align::right});
  for (const Metric metric : metrics) table.columns.push_back({titled(metric, unit), Align::right});
  return table;
}

std::vector<Cell> row_for(const Point& point, std::span<const Metric> metrics, TimeUnit unit) {
  std::vector<Cell> row;
  for (const auto& [parameter, value] : point.at) row.emplace_back(show_setting(*parameter, value, unit));
  if (point.evaluation.refusal) {
    row.emplace_back(*point.evaluation.refusal, Tone::bad).runs_on = true;
    return row;
  }
  const Metrics& found = point.evaluation.metrics;
  for (const Metric metric : metrics)
    row.emplace_back(found.has(metric) ? show_compact(metric, found[metric]) : "left out");
  return row;
}

std::string with_its_unit(Metric metric, const Estimate& estimate, TimeUnit unit) {
  const std::string value =
      estimate.basis == Basis::exact ? show_exact(metric, estimate.value, 4) : show_compact(metric, estimate);
  const std::string name = std::isfinite(estimate.value) ? unit_of(metric, unit) : "";
  return name.empty() ? value : text(value, " ", name);
}

std::string describe_ranges(const Sweep& sweep, std::span<const Metric> metrics, TimeUnit unit) {
  std::vector<std::string> ranges;
  for (const Metric metric : metrics.first(std::min<std::size_t>(2, metrics.size()))) {
    std::vector<Estimate> estimates;
    for (const Point& point : sweep.points) {
      const Metrics& found = point.evaluation.metrics;
      if (found.has(metric) && !std::isnan(found.value(metric))) estimates.push_back(found[metric]);
    }
    if (estimates.empty()) continue;
    const auto [lowest, highest] = std::ranges::minmax(estimates, {}, &Estimate::value);
    ranges.push_back(text(name_of(metric), " runs from ", with_its_unit(metric, lowest, unit), " to ",
                          with_its_unit(metric, highest, unit)));
  }
  if (ranges.empty()) return "No point of the sweep could be evaluated.";
  return text("Over ", show_count(sweep.points.size()), sweep.points.size() == 1 ? " point, " : " points, ",
              listed(ranges), ".");
}

std::string describe_methods(std::span<const Point> points) {
  std::map<SimulationMethod, std::size_t> counts;
  for (const Point& point : points) {
    if (point.evaluation.run) ++counts[point.evaluation.run->method];
  }
  const auto solved = std::ranges::count_if(points, [](const Point& it) { return it.evaluation.states.has_value(); });
  std::vector<std::string> phrases;
  for (const auto& [method, count] : counts) {
    phrases.push_back(text(
        "by the ", name_of(method), " method",
        counts.size() > 1 || solved > 0 ? text(" at ", show_count(count), count == 1 ? " point" : " points") : ""));
  }
  return text("Simulated ", listed(phrases), solved > 0 ? ", and solved exactly at the others." : ".");
}

std::string interval_note(std::span<const Point> points, const Experiment& experiment) {
  return text(describe_methods(points), " Values come with the half-width of their ",
              100 * experiment.simulation.confidence, "% interval; (?) marks one that has none.");
}

/// The objectives and the constrained metrics; then those that were chosen, or else availability.
std::vector<Metric> shown_metrics(const Experiment& experiment) {
  Questions shown{.metrics = experiment.optimize->metrics()};
  for (const Metric metric : experiment.analysis.metrics) shown.add(metric);
  if (experiment.analysis.metrics.empty()) shown.add(Metric::availability);
  return shown.metrics;
}

std::string describe_point(const Point& point, TimeUnit unit) {
  std::vector<std::string> settings;
  for (const auto& [parameter, value] : point.at)
    settings.push_back(text(parameter->path, " = ", show_setting(*parameter, value, unit)));
  return listed(settings);
}

std::string describe_choice(const Goals& goals) {
  if (goals.objectives.size() == 1)
    return text("No feasible candidate had a better ", name_of(goals.objectives.front()), ".");
  if (!goals.weighted()) return "The recommended point is the knee of the front.";
  const auto& [host, repair, migration] = goals.weights;
  return text("The recommended point has the least ", host, " host_cost + ", repair, " repair_cost + ", migration,
              " migration_cost + ", std::max(0.0, to_digits(1 - host - repair - migration, 9)),
              " response_time in ms; optimize.weights changes that.");
}

Table front_table(const Optimization& optimization, const Experiment& experiment) {
  const Goals& goals = *experiment.optimize;
  const Search& search = optimization.search;
  const std::vector<Point>& front = search.found.front;
  std::vector<Objectives> points;
  for (const Point& point : front) points.push_back(scores(goals, point.evaluation.metrics));
  std::vector<std::size_t> shown = spread_out(points, kFrontRows);
  if (!std::ranges::binary_search(shown, *search.recommended)) {
    shown.insert(std::ranges::lower_bound(shown, *search.recommended), *search.recommended);
  }

  const std::vector<Metric> metrics = shown_metrics(experiment);
  const TimeUnit unit = experiment.scenario.time_unit;
  Table table = table_for(front.front().at, metrics, unit);
  if (shown.size() < front.size())
    table.caption = text(shown.size(), " of the front's ", show_count(front.size()), " points:");
  const auto beside = std::span(goals.objectives).first(optimization.exact.empty() ? 0 : goals.objectives.size());
  for (const Metric metric : beside) table.columns.push_back({text(name_of(metric), " (exact)"), Align::right});
  table.columns.push_back({""});
  for (const std::size_t i : shown) {
    std::vector<Cell>& row = table.rows.emplace_back(row_for(front[i], metrics, unit));
    for (const Metric metric : beside) {
      row.emplace_back(optimization.exact[i].has(metric) ? show_value(metric, optimization.exact[i][metric]) : "");
    }
    std::vector<std::string> remarks;
    if (i == search.recommended) remarks.emplace_back("recommended");
    const bool doubtful = !straddled(goals, front[i].evaluation.metrics).empty();
    if (doubtful) remarks.emplace_back("may break a constraint");
    row.emplace_back(listed(remarks, "but"), doubtful ? Tone::doubtful : Tone::good);
  }
  return table;
}

std::string describe_effort(const Search& search, const Goals& goals) {
  std::string effort = text("NSGA-II tried ", show_count(search.evaluations), " candidates");
  if (search.events) effort += text("; all simulation took ", show_count(*search.events), " events");
  if (search.reference.empty() || goals.objectives.size() == 1) return effort + ".";
  std::vector<std::string> corner;
  for (std::size_t k = 0; k < goals.objectives.size(); ++k) {
    const Metric metric = goals.objectives[k];
    const Metric measured = metric == Metric::availability ? Metric::unavailability : metric;
    corner.push_back(text(name_of(measured), " ", rounded(value_scoring(measured, search.reference[k]), 4),
                          on_log_scale(metric) ? " (log10)" : ""));
  }
  return text(
      effort, ". The hypervolume", search.events ? " of the search's short runs" : "", " is ",
      goals.objectives.size() > kMostObjectivesForExactVolume ? "about " : "",
      rounded(search.found.trace.back().hypervolume, 5),
      search.baseline ? text(", and random search's ", rounded(search.baseline->trace.back().hypervolume, 5), ",") : "",
      " up to ", listed(corner), ".");
}

}  // namespace

std::vector<Metric> leading_metrics(const Sweep& sweep, const Experiment& experiment) {
  std::vector<Metric> metrics = experiment.analysis.metrics;
  if (metrics.empty()) metrics = {Metric::availability, Metric::response_time, Metric::drop_probability, Metric::cost};
  if (experiment.analysis.metrics.empty())
    metrics.insert(metrics.end(),
                   {Metric::sla_miss_probability, Metric::effective_availability, Metric::restart_frequency});
  std::erase_if(metrics, [&](Metric metric) {
    return std::ranges::none_of(sweep.points, [=](const Point& point) { return point.evaluation.metrics.has(metric); });
  });
  return metrics;
}

Summary summary_of(const Sweep& sweep, const Experiment& experiment) {
  const TimeUnit unit = experiment.scenario.time_unit;
  const std::vector<Metric> metrics = leading_metrics(sweep, experiment);
  Table table = table_for(sweep.points.front().at, metrics, unit);
  for (const Point& point : std::span(sweep.points).first(std::min(sweep.points.size(), kMostSweepRows))) {
    table.rows.push_back(row_for(point, metrics, unit));
  }
  Summary summary{.answer = describe_ranges(sweep, metrics, unit), .tables = {table}};
  if (std::ranges::any_of(sweep.points, [](const Point& point) { return point.evaluation.run.has_value(); })) {
    summary.notes.push_back(interval_note(sweep.points, experiment));
  }
  summary.notes.push_back(
      text(sweep.points.size() > kMostSweepRows ? text("These are the first ", kMostSweepRows, " points. ") : "",
           "CSV and JSON have every metric of every point."));
  return summary;
}

Summary summary_of(const Optimization& optimization, const Experiment& experiment) {
  const Goals& goals = *experiment.optimize;
  const Search& search = optimization.search;
  const TimeUnit unit = experiment.scenario.time_unit;
  if (const auto& miss = search.nearest_miss) {
    return {.answer = text("Nothing within the constraints was found. The nearest miss has ",
                           describe_point(miss->point, unit), ": ", listed(miss->objections), "."),
            .tone = Tone::bad,
            .notes = {"Widen the ranges in optimize.variables, or ease optimize.constraints.",
                      describe_effort(search, goals)}};
  }
  const Point& best = search.found.front[*search.recommended];
  std::vector<std::string> values;
  for (const Metric metric : shown_metrics(experiment)) {
    if (best.evaluation.metrics.has(metric))
      values.push_back(text(name_of(metric), " ", with_its_unit(metric, best.evaluation.metrics[metric], unit)));
  }
  const bool doubtful = !straddled(goals, best.evaluation.metrics).empty();
  Summary summary{.answer = text("Recommended: ", describe_point(best, unit), ", for ", listed(values), ".",
                                 doubtful ? " The simulation cannot show that it meets the constraints." : ""),
                  .tone = doubtful ? Tone::doubtful : Tone::plain,
                  .tables = {front_table(optimization, experiment)},
                  .notes = {describe_choice(goals), describe_effort(search, goals)}};
  if (search.events) summary.notes.push_back(interval_note(search.found.front, experiment));
  return summary;
}

}  // namespace pbftsim::io
