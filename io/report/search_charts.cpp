#include <algorithm>

#include "io/output/numbers.hpp"
#include "io/report/charts.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kMostPointsDrawn = 250;

/// Near 1, only the unavailability can be seen.
Metric drawn_as(Metric metric, const Point& recommended) {
  const bool many_nines = metric == Metric::availability && recommended.evaluation.metrics.value(metric) > 0.99;
  return many_nines ? Metric::unavailability : metric;
}

Series front_series(std::string label, std::span<const Point> front, const Goals& goals, Metric x, Metric y,
                    int colour) {
  std::vector<Objectives> points;
  for (const Point& point : front) points.push_back(scores(goals, point.evaluation.metrics));
  const bool simulated = !front.empty() && front.front().evaluation.run;
  Series series{std::move(label), simulated && colour != kGrey ? Style::whiskers : Style::points, colour};
  for (const std::size_t i : spread_out(points, kMostPointsDrawn)) {
    const Metrics& metrics = front[i].evaluation.metrics;
    auto& row = series.rows.emplace_back(std::vector{metrics.value(x), metrics.value(y)});
    if (series.style != Style::whiskers) continue;
    row.insert(row.end(), {extent_of(metrics[x]).low, extent_of(metrics[x]).high, extent_of(metrics[y]).low,
                           extent_of(metrics[y]).high});
  }
  return series;
}

Chart front_chart(const Search& search, const Experiment& experiment, Metric x, Metric y) {
  const Goals& goals = *experiment.optimize;
  const Point& best = search.found.front[*search.recommended];
  x = drawn_as(x, best);
  y = drawn_as(y, best);
  std::vector<Series> series;
  if (search.baseline) series.push_back(front_series("random search", search.baseline->front, goals, x, y, kGrey));
  series.push_back(front_series("NSGA-II", search.found.front, goals, x, y, 0));
  series.push_back(
      {"recommended", Style::marker, 1, {{best.evaluation.metrics.value(x), best.evaluation.metrics.value(y)}}});
  const TimeUnit unit = experiment.scenario.time_unit;
  return {
      goals.objectives.size() == 2 ? "front" : text("front-", name_of(x), "-", name_of(y)),
      text("The front: no point on it can gain in one objective without losing in another.",
           search.found.front.size() > kMostPointsDrawn ? text(" ", kMostPointsDrawn, " points of it are drawn.") : ""),
      axis_for(titled(x, unit), series, 0), axis_for(titled(y, unit), series, 1), series};
}

Chart trace_chart(const Search& search, const char* name, double TraceEntry::*indicator, const char* caption) {
  Chart chart{name, caption, {.label = "generation"}, {}};
  const auto add = [&](const char* label, const SearchRun& run, Style style, int colour) {
    Series& series = chart.series.emplace_back(Series{label, style, colour});
    for (const TraceEntry& entry : run.trace) series.rows.push_back({1.0 * entry.generation, entry.*indicator});
  };
  add("NSGA-II", search.found, Style::line, 0);
  if (search.baseline) add("random search", *search.baseline, Style::dashes, kBlack);
  chart.y = axis_for(name, chart.series, 1);
  return chart;
}

/// A path may hold a site's name, and that any character.
std::string for_a_file_name(std::string_view path) {
  std::string name;
  for (const char c : path) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '.';
    name += plain ? std::string(1, c) : text(static_cast<int>(static_cast<unsigned char>(c)));
  }
  constexpr std::size_t kLongest = 80;
  return name.size() <= kLongest ? name : text(name.substr(0, kLongest - 20), std::hash<std::string>()(name));
}

/// For a search with one variable, a line in place of the surface.
Chart surface_chart(const Sweep& surface, const Point& best, Metric metric, const Experiment& experiment) {
  const TimeUnit unit = experiment.scenario.time_unit;
  const auto best_at = [&](std::size_t axis) {
    return std::ranges::find(best.at, surface.axes[axis].parameter, &Setting::parameter)->value;
  };
  const bool flat = surface.axes.size() == 1;
  Chart chart =
      flat ? line_chart(surface, std::array<std::size_t, 1>{0}, metric, unit) : heat_map(surface, 0, 1, metric, unit);
  chart.id = text("surface-", name_of(metric));
  for (const SweepAxis& axis : surface.axes) chart.id += text("-", for_a_file_name(axis.parameter->path));
  const bool rough =
      std::ranges::any_of(surface.points, [](const Point& point) { return point.evaluation.run.has_value(); });
  chart.caption = text("How ", name_of(metric), " changes around the recommended point, constraints aside",
                       rough ? ", from short runs without intervals." : ".");
  chart.series.push_back(
      {"recommended", Style::marker, 1, {{best_at(0), flat ? best.evaluation.metrics.value(metric) : best_at(1)}}});
  return chart;
}

}  // namespace

std::vector<Chart> charts_of(const Optimization& optimization, const Experiment& experiment) {
  const Search& search = optimization.search;
  if (!search.recommended) return {};
  const Goals& goals = *experiment.optimize;
  std::vector<Chart> charts;
  for (std::size_t i = 0; i < goals.objectives.size(); ++i) {
    for (std::size_t j = i + 1; j < goals.objectives.size(); ++j) {
      charts.push_back(front_chart(search, experiment, goals.objectives[i], goals.objectives[j]));
    }
  }
  charts.push_back(
      trace_chart(search, "hypervolume", &TraceEntry::hypervolume,
                  "The volume that the front so far dominates. Once it is level, the search has settled."));
  if (goals.objectives.size() > 1) {
    charts.push_back(trace_chart(search, "spacing", &TraceEntry::spacing, "How unevenly the front so far is spread."));
  }
  const Point& best = search.found.front[*search.recommended];
  for (const Metric metric : goals.metrics()) {
    for (const Sweep& surface : optimization.surfaces) {
      charts.push_back(surface_chart(surface, best, drawn_as(metric, best), experiment));
    }
  }
  return charts;
}

}  // namespace pbftsim::io
