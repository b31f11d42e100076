#include "model/ctmc/solver.hpp"

#include <cmath>

#include "model/cost.hpp"
#include "model/ctmc/pool_chain.hpp"
#include "model/ctmc/problem_size.hpp"
#include "model/ctmc/queue_levels.hpp"
#include "model/parameters.hpp"
#include "model/text.hpp"

namespace pbftsim::ctmc {
namespace {

/// Below this, what underflowed on the way could have mattered.
constexpr double kSmallestTrusted = 1e-280;
/// With less availability, the times that the levels add up could overflow.
constexpr double kLeastAvailability = 1e-200;

struct Solution {
  PoolMetrics pools;
  QueueMetrics queue;
};

Solution solve_chain(const Scenario& scenario, const Progress& progress, const Kernels& kernels) {
  const FlushSubnormals flush;
  const Queue queue{scenario.rates.arrival.rate(), scenario.rates.consensus.rate(), scenario.cluster.queue_capacity};
  const auto solve_in = [&](const Environment& environment, const PoolMetrics& pools) -> Solution {
    if (pools.up >= kLeastAvailability) {
      return {pools, solve_queue(environment, queue, kernels, [&](double done) { progress("solving", done); })};
    }
    // Whenever the service is up, which is all but never, it finds the queue full.
    const double throughput = pools.up == 0 ? 0 : kUnknown;
    return {pools, {1, throughput, 1.0 * queue.capacity, queue.capacity / throughput}};
  };
  if (!circulates(scenario.rates)) return solve_in({.up = {true}, .moves = {}}, long_run_without_circulation(scenario));
  const PoolChain chain = pool_chain(scenario);
  return solve_in(chain.environment, long_run(chain));
}

Metrics metrics_of(const Scenario& scenario, const Solution& solution) {
  const auto& [pools, queue] = solution;
  const Costs costs = costs_of(scenario, pools.hot, pools.warm);
  Metrics metrics;
  metrics.set(Metric::availability, {pools.up});
  metrics.set(Metric::unavailability, {pools.down});
  metrics.set(Metric::response_time, {queue.response_time});
  metrics.set(Metric::drop_probability, {queue.drop_probability});
  metrics.set(Metric::throughput, {queue.throughput});
  metrics.set(Metric::queue_length, {queue.length});
  metrics.set(Metric::hot_nodes, {pools.hot});
  metrics.set(Metric::warm_nodes, {pools.warm});
  metrics.set(Metric::repair_nodes, {pools.repair});
  metrics.set(Metric::host_cost, {costs.host});
  metrics.set(Metric::repair_cost, {costs.repair});
  metrics.set(Metric::migration_cost, {costs.migration});
  metrics.set(Metric::cost, {costs.total()});
  return metrics;
}

/// Says what left the range of a double, and sets to 0 what is too small to have kept its digits.
void check_range(const Scenario& scenario, Evaluation& evaluation) {
  for (const Metric metric : {Metric::availability, Metric::unavailability, Metric::drop_probability}) {
    const bool truly_zero = metric == Metric::unavailability && !scenario.rates.failure.happens();
    if (evaluation.metrics.value(metric) < kSmallestTrusted && !truly_zero) {
      evaluation.metrics.set(metric, {0});
      evaluation.warnings.push_back(text(name_of(metric), " is below ", kSmallestTrusted, " and is given as 0"));
    }
  }
  for (const MetricInfo& row : kMetrics) {
    if (evaluation.metrics.has(row.metric) && !std::isfinite(evaluation.metrics.value(row.metric))) {
      evaluation.warnings.push_back(text(row.name, " has no value: computing it leaves the range of a double"));
    }
  }
}

}  // namespace

Evaluation solve(const Scenario& scenario, const Progress& progress, const Kernels& kernels) {
  if (const auto fault = find_fault(scenario)) return {.refusal = fault->message};
  const ProblemSize size = problem_size(scenario);
  if (auto refusal = too_large(size)) return {.refusal = std::move(refusal)};

  Evaluation evaluation{.metrics = metrics_of(scenario, solve_chain(scenario, progress, kernels)),
                        .states = size.states};
  const Rates& rates = scenario.rates;
  if (rates.failure.happens() && !circulates(rates)) {
    evaluation.warnings.push_back(text("the service stops for good: with rates.",
                                       rates.promotion.happens() ? "repair" : "promotion",
                                       " at 0 no crashed node returns, so response_time is infinite"));
  } else {
    check_range(scenario, evaluation);
  }
  return evaluation;
}

}  // namespace pbftsim::ctmc
