#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "io/output/numbers.hpp"
#include "io/output/points_summary.hpp"
#include "io/report/charts.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kMostLines = 8;

Estimate estimate_at(const Point& point, Metric metric) {
  return point.evaluation.metrics.has(metric) ? point.evaluation.metrics[metric] : Estimate{};
}

/// Whether the point has the first value on each axis but those that are shown.
bool in_slice(const Sweep& sweep, const Point& point, std::span<const std::size_t> shown) {
  for (std::size_t k = 0; k < sweep.axes.size(); ++k) {
    if (std::ranges::count(shown, k) == 0 && point.at[k].value != sweep.axes[k].values.front()) return false;
  }
  return true;
}

std::string describe(const Setting& setting, TimeUnit unit) {
  return text(setting.parameter->path, " ", show_setting(*setting.parameter, setting.value, unit));
}

std::string caption_for(const Sweep& sweep, Metric metric, std::span<const std::size_t> shown, TimeUnit unit) {
  std::vector<std::string> fixed;
  for (std::size_t k = 0; k < sweep.axes.size(); ++k) {
    if (std::ranges::count(shown, k) == 0) fixed.push_back(describe(sweep.points.front().at[k], unit));
  }
  const bool approximate = std::ranges::any_of(
      sweep.points, [=](const Point& point) { return estimate_at(point, metric).basis == Basis::approximate; });
  return text(approximate ? "Approximately, the " : "The ", info(metric).meaning,
              fixed.empty() ? "" : ", at " + listed(fixed), ".");
}

/// Values such as "each" and "instant" have no place on a scale, so their axis has a name for each value.
bool is_named(const SweepAxis& axis) { return std::ranges::count(axis.values, kInfinity) > 0; }

double place_on(const SweepAxis& axis, double value) {
  return is_named(axis) ? static_cast<double>(std::ranges::find(axis.values, value) - axis.values.begin()) : value;
}

/// Logarithmic also if the values were laid out in equal ratios.
Axis axis_of(const SweepAxis& axis, TimeUnit unit) {
  Axis result = axis_for(titled(*axis.parameter, unit), axis.values);
  const std::vector<double>& v = axis.values;
  if (is_named(axis)) {
    result.log = false;
    for (const double value : v) result.names.push_back(show_setting(*axis.parameter, value, unit));
    return result;
  }
  if (v.size() > 2 && std::ranges::min(v) > 0 && std::ranges::max(v) >= 10 * std::ranges::min(v)) {
    const double unevenness = std::abs(std::log((v.back() - v[v.size() - 2]) / (v[1] - v[0])));
    result.log = unevenness > 1;
  }
  result.by_ones =
      axis.parameter->kind == Parameter::Kind::count && !result.log && std::ranges::max(v) - std::ranges::min(v) < 10;
  result.tight = result.log;
  return result;
}

/// For each value, the stretch that reaches halfway to its neighbours.
std::map<double, Interval> tile_edges(const SweepAxis& axis, bool log) {
  std::vector<double> values;
  for (const double value : axis.values) values.push_back(place_on(axis, value));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  const auto towards = [log](double value, double other, double share) {
    return log ? value * std::pow(other / value, share) : std::lerp(value, other, share);
  };
  std::map<double, Interval> edges;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i];
    if (values.size() == 1) return {{value, {value - 0.5, value + 0.5}}};
    edges[value] = {i > 0 ? towards(value, values[i - 1], 0.5) : towards(value, values[1], -0.5),
                    i + 1 < values.size() ? towards(value, values[i + 1], 0.5) : towards(value, values[i - 1], -0.5)};
  }
  return edges;
}

}  // namespace

Chart line_chart(const Sweep& sweep, std::span<const std::size_t> shown, Metric metric, TimeUnit unit) {
  std::vector<std::string> labels;
  std::map<std::string, std::map<double, Estimate>> lines;
  for (const Point& point : sweep.points) {
    if (!in_slice(sweep, point, shown)) continue;
    std::vector<std::string> settings;
    for (const std::size_t k : shown.subspan(1)) settings.push_back(describe(point.at[k], unit));
    if (!lines.contains(listed(settings))) labels.push_back(listed(settings));
    lines[listed(settings)][place_on(sweep.axes[shown.front()], point.at[shown.front()].value)] =
        estimate_at(point, metric);
  }
  Chart chart{text("sweep-", name_of(metric)),
              caption_for(sweep, metric, shown, unit),
              axis_of(sweep.axes[shown.front()], unit),
              {}};
  for (int colour = 0; colour < std::ssize(labels); ++colour) {
    const auto& values = lines[labels[colour]];
    Series band{"", Style::band, colour};
    Series line{labels[colour], values.size() > 40 ? Style::line : Style::dotted, colour};
    for (const auto& [x, estimate] : values) {
      line.rows.push_back({x, estimate.value});
      if (estimate.basis == Basis::measured) band.rows.push_back({x, estimate.interval->low, estimate.interval->high});
    }
    chart.series.insert(chart.series.end(), {band, line});
  }
  chart.y = axis_for(titled(metric, unit), chart.series, 1);
  return chart;
}

Chart heat_map(const Sweep& sweep, std::size_t x, std::size_t y, Metric metric, TimeUnit unit) {
  const std::array shown{x, y};
  Chart chart{text("sweep-", name_of(metric)),
              caption_for(sweep, metric, shown, unit),
              axis_of(sweep.axes[x], unit),
              axis_of(sweep.axes[y], unit),
              {{"", Style::tiles, 0}}};
  const auto columns = tile_edges(sweep.axes[x], chart.x.log);
  const auto rows = tile_edges(sweep.axes[y], chart.y.log);
  for (const Point& point : sweep.points) {
    if (!in_slice(sweep, point, shown)) continue;
    const double column = place_on(sweep.axes[x], point.at[x].value);
    const double row = place_on(sweep.axes[y], point.at[y].value);
    const Interval& across = columns.at(column);
    const Interval& up = rows.at(row);
    chart.series.front().rows.push_back(
        {column, row, across.low, across.high, up.low, up.high, estimate_at(point, metric).value});
  }
  chart.colour = axis_for(titled(metric, unit), chart.series, 6);
  return chart;
}

std::vector<Chart> charts_of(const Sweep& sweep, const Experiment& experiment) {
  std::vector<std::size_t> order(sweep.axes.size());
  std::iota(order.rbegin(), order.rend(), 0);
  const auto size = [&](std::size_t k) { return sweep.axes[k].values.size(); };
  std::ranges::stable_sort(order, std::greater(), size);
  std::size_t shown = 1;
  for (std::size_t lines = 1; shown < order.size() && lines * size(order[shown]) <= kMostLines;)
    lines *= size(order[shown++]);

  std::vector<Metric> metrics = leading_metrics(sweep, experiment);
  // On a linear axis, three nines and nine look alike.
  const auto many_nines = [](const Point& point) {
    const double down = estimate_at(point, Metric::unavailability).value;
    return down > 0 && down < 1e-3;
  };
  if (std::ranges::count(metrics, Metric::unavailability) == 0 && std::ranges::any_of(sweep.points, many_nines)) {
    metrics.insert(metrics.begin() + 1, Metric::unavailability);
  }
  const TimeUnit unit = experiment.scenario.time_unit;
  std::vector<Chart> charts;
  for (const Metric metric : metrics) {
    const bool two_fine_axes = order.size() > 1 && shown == 1;
    charts.push_back(two_fine_axes ? heat_map(sweep, order[0], order[1], metric, unit)
                                   : line_chart(sweep, std::span(order).first(shown), metric, unit));
  }
  return charts;
}

}  // namespace pbftsim::io
