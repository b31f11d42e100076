#include "io/report/charts.hpp"

#include <algorithm>
#include <cmath>

#include "io/output/numbers.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

std::vector<Chart> timeline_charts(const Timeline& timeline, const Scenario& scenario) {
  if (timeline.empty()) return {};
  const auto over_time = [&](const char* label, double Snapshot::*count, int colour) {
    Series series{label, Style::steps, colour};
    for (const Snapshot& step : timeline) series.rows.push_back({step.time, step.*count});
    return series;
  };
  const auto level = [&](const char* label, double height) {
    return Series{label, Style::dashes, kGrey, {{0, height}, {timeline.back().time, height}}};
  };
  const Axis time{.label = text("time (", name_of(scenario.time_unit), ")")};
  return {{"timeline-pools",
           "The pools at the start of one run. The service is down while the hot pool is below the dashed line.",
           time,
           {.label = "nodes", .from_zero = true},
           {over_time("hot", &Snapshot::hot, 1), over_time("warm", &Snapshot::warm, 0),
            over_time("in repair", &Snapshot::repair, kBlack), level("needed", scenario.cluster.needed())}},
          {"timeline-queue",
           "The queue in the same run.",
           time,
           {.label = "transactions", .from_zero = true},
           {over_time("in the system", &Snapshot::queued, 0), level("capacity", scenario.cluster.queue_capacity)}}};
}

Series series_of(std::string label, const Curve& curve, Style style, int colour) {
  Series series{std::move(label), style, colour};
  for (const auto& [time, probability] : curve) series.rows.push_back({time, probability});
  return series;
}

std::vector<Chart> profile_charts(std::span<const Phase> profile, TimeUnit unit) {
  std::vector<Chart> charts;
  for (const Metric metric :
       {Metric::availability, Metric::response_time, Metric::throughput, Metric::drop_probability}) {
    if (profile.empty() || !profile.front().metrics.has(metric)) continue;
    const TimeUnit shown = unit_to_suit(profile.back().to / 2, unit);
    Series band{"", Style::band, 0};
    Series line{"", Style::line, 0};
    for (const auto& [from, to, metrics] : profile) {
      for (const double edge : {from, to}) {
        const double time = edge * nanoseconds_in(unit) / nanoseconds_in(shown);
        line.rows.push_back({time, metrics.value(metric)});
        band.rows.push_back({time, extent_of(metrics[metric]).low, extent_of(metrics[metric]).high});
      }
    }
    charts.push_back({text("profile-", name_of(metric)),
                      text("Over the period: the ", info(metric).meaning, ", with its interval."),
                      {.label = text("time into the period (", name_of(shown), ")")},
                      axis_for(titled(metric, unit), {line}, 1),
                      {band, line}});
  }
  return charts;
}

/// Either evaluation may be empty.
std::vector<Chart> curve_charts(const Evaluation& exact, const Evaluation& simulated, const Experiment& experiment) {
  const std::string unit = text(" (", name_of(experiment.scenario.time_unit), ")");
  Series trials{"simulated", Style::whiskers, 1};
  for (const auto& [time, up] : simulated.transient)
    trials.rows.push_back({time, up.value, time, time, extent_of(up).low, extent_of(up).high});
  const bool lumped = experiment.analysis.method == Method::hierarchical;
  std::vector<Chart> charts{{"response-times",
                             "The distribution of the response time, up to its 99.9th percentile.",
                             {.label = "response time" + unit},
                             {.label = "share of transactions that take longer", .log = true},
                             {series_of(lumped ? "approximate" : "exact", exact.response_tail, Style::line, 0),
                              series_of("simulated", simulated.response_tail, Style::points, 1)}},
                            {"transient",
                             "The chance that the service is up, after a start with every node hot.",
                             {.label = "time" + unit},
                             {.label = "availability"},
                             {series_of("exact", exact.availability_curve, Style::line, 0), trials}}};
  // Where outages put the tail far out, all else would lie on the axis.
  const Curve& tail = simulated.response_tail;
  if (!tail.empty() && tail.back()[0] > 200 * tail.front()[0]) {
    charts.front().x.log = true;
    std::erase_if(charts.front().series.front().rows, [](const auto& row) { return row.front() == 0; });
  }
  const std::vector<Chart> phases = profile_charts(simulated.profile, experiment.scenario.time_unit);
  charts.insert(charts.begin(), phases.begin(), phases.end());
  return charts;
}

bool is_empty(const Chart& chart) {
  const auto finite = [](const std::vector<double>& row) {
    return std::isfinite(row.front()) && std::isfinite(row.back());
  };
  return std::ranges::none_of(chart.series,
                              [&](const Series& series) { return std::ranges::any_of(series.rows, finite); });
}

}  // namespace

Interval extent_of(const Estimate& estimate) {
  return estimate.interval.value_or(Interval{estimate.value, estimate.value});
}

std::vector<Chart> charts_of(const Evaluation& evaluation, const Experiment& experiment) {
  Chart pools{
      "pools", "Where the nodes are, on average.", {}, {.label = "nodes", .from_zero = true}, {{"", Style::bars, 0}}};
  for (const auto& [metric, name] : {std::pair{Metric::hot_nodes, "hot"},
                                     {Metric::warm_nodes, "warm"},
                                     {Metric::repair_nodes, "in repair"},
                                     {Metric::restarting_nodes, "restarting"}}) {
    if (!evaluation.metrics.has(metric)) continue;
    pools.series.front().rows.push_back({static_cast<double>(pools.x.names.size()), evaluation.metrics.value(metric)});
    pools.x.names.emplace_back(name);
  }
  std::vector<Chart> charts =
      evaluation.run ? curve_charts({}, evaluation, experiment) : curve_charts(evaluation, {}, experiment);
  charts.push_back(pools);
  return charts;
}

std::vector<Chart> charts_of(const Validation& validation, const Experiment& experiment) {
  Chart chart{
      "intervals",
      "Each simulated interval against its exact value. The dashed lines are the tolerance. A probability's gap is "
      "relative to the smaller of p and 1 - p.",
      {.label = "simulated less exact (% of exact)"},
      {},
      {{"agree", Style::whiskers, 0}, {"disagree", Style::whiskers, 1}, {"inconclusive", Style::whiskers, 4}}};
  for (const auto& [metric, finding] : validation.findings) {
    const Estimate& estimate = validation.simulated.metrics[metric];
    if (estimate.basis != Basis::measured || about_protocol(metric)) continue;
    const double exact = validation.exact.metrics.value(metric);
    const auto gap = [exact, scale = magnitude(metric, exact)](double value) { return 100 * (value - exact) / scale; };
    const auto row = static_cast<double>(chart.y.names.size());
    chart.y.names.emplace_back(name_of(metric));
    chart.series[static_cast<std::size_t>(finding.verdict)].rows.push_back(
        {gap(estimate.value), row, gap(estimate.interval->low), gap(estimate.interval->high), row, row});
  }
  std::vector<Chart> charts = curve_charts(validation.exact, validation.simulated, experiment);
  if (chart.y.names.empty()) return charts;
  for (const double side : {0, -1, 1}) {
    const double x = 100 * side * experiment.validation.tolerance;
    const double end = static_cast<double>(chart.y.names.size()) - 0.5;
    chart.series.push_back({"", side == 0 ? Style::steps : Style::dashes, kGrey, {{x, -0.5}, {x, end}}});
  }
  charts.insert(charts.begin(), chart);
  return charts;
}

std::vector<Chart> charts_of(const Calibration& calibration, const Experiment& experiment) {
  Series all{"mean", Style::dotted, 0};
  Series worst{"worst set and primary", Style::dotted, 1};
  for (const CommitTime& time : calibration) {
    all.rows.push_back({1.0 * time.hot_nodes, time.mean_over_sets});
    worst.rows.push_back({1.0 * time.hot_nodes, time.worst});
  }
  return {{"commit-time",
           "The time that a block takes when nothing goes wrong.",
           {.label = "hot nodes", .by_ones = calibration.size() <= 10},
           {.label = titled(Metric::commit_time, experiment.scenario.time_unit), .from_zero = true},
           {all, worst}}};
}

std::vector<Chart> charts_for(const Results& results) {
  std::vector<Chart> charts =
      std::visit([&](const auto& it) { return charts_of(it, results.experiment); }, results.outcome);
  for (Chart& chart : timeline_charts(results.timeline, results.experiment.scenario)) {
    if (results.experiment.simulation.transactions || chart.id != "timeline-queue") charts.push_back(std::move(chart));
  }
  std::erase_if(charts, is_empty);
  return charts;
}

}  // namespace pbftsim::io
