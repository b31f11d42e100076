#include "optimizer/sensitivity.hpp"

#include <algorithm>
#include <cmath>

namespace pbftsim {
namespace {

/// Differences in the logarithms, over five points. The error is about the step to the fourth power, plus the
/// solver's own over the step.
constexpr double kStep = 2e-3;
constexpr std::array<std::pair<double, double>, 4> kStencil{
    {{-2, 1.0 / 12}, {-1, -8.0 / 12}, {1, 8.0 / 12}, {2, -1.0 / 12}}};

double elasticity(Metric metric, const Evaluation& base, std::span<const Point> around) {
  double sum = 0;
  for (std::size_t i = 0; i < kStencil.size(); ++i) {
    if (around[i].evaluation.refusal) return kUnknown;
    sum += kStencil[i].second * std::log(around[i].evaluation.metrics.value(metric) / base.metrics.value(metric));
  }
  return std::isfinite(sum) ? sum / kStep : kUnknown;
}

}  // namespace

Sensitivity sensitivity(const Scenario& base, Evaluator& evaluator, const Progress& progress) {
  Sensitivity result{.elasticities = {}, .base = evaluate_one(evaluator, base, progress), .one_more = {}};
  for (const Parameter& parameter : parameters()) {
    if (parameter.kind != Parameter::Kind::rate) continue;
    SweepAxis axis{&parameter, {}};
    for (const auto& [steps, weight] : kStencil) axis.values.push_back(parameter.get(base) * std::exp(steps * kStep));
    const Sweep around = sweep(base, {axis}, evaluator, progress);
    for (const Metric metric : kSensitiveMetrics) {
      result.elasticities[metric].push_back({&parameter, elasticity(metric, result.base, around.points)});
    }
  }
  const auto strength = [](const Setting& entry) { return std::isnan(entry.value) ? -1 : std::abs(entry.value); };
  for (auto& [metric, rates] : result.elasticities) std::ranges::stable_sort(rates, std::greater(), strength);

  for (const char* path : {"cluster.nodes", "cluster.repair_crews", "cluster.queue_capacity"}) {
    const Parameter* count = find_parameter(path);
    result.one_more.push_back(sweep(base, {{count, {count->get(base) + 1}}}, evaluator, progress).points.front());
  }
  return result;
}

}  // namespace pbftsim
