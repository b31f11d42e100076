#include "model/ctmc/problem_size.hpp"

#include <cmath>

#include "model/ctmc/laplace.hpp"
#include "model/ctmc/pool_chain.hpp"
#include "model/text.hpp"

namespace pbftsim::ctmc {
namespace {

constexpr double kMinute = 1e12;
constexpr double kSlowness = 6;  // Of a banded loop, against the matrix product.
constexpr double kPerComplexes = 4 * Complexes::kCount * kSlowness;
constexpr double kInversionsForPercentiles = 15;

ChainShape queue_shape(const Scenario& scenario, Method method) {
  const Cluster& cluster = scenario.cluster;
  if (!circulates(scenario.rates)) {
    const double sizes = scenario.rates.consensus.table().empty() ? 1 : cluster.spares() + 1;
    return {sizes, sizes, 2, 2};
  }
  return method == Method::exact ? PoolRules(scenario).shape()
                                 : ChainShape{cluster.nodes + 1.0, cluster.spares() + 1.0, 2, 2};
}

}  // namespace

ProblemSize problem_size(const Scenario& scenario, const Questions& questions) {
  const ChainShape pools = PoolRules(scenario).shape();
  const double levels = scenario.cluster.queue_capacity + 1.0;
  ProblemSize size{static_cast<std::uint64_t>(pools.states) * static_cast<std::uint64_t>(levels), 0, 0};
  const auto add = [&](double doubles, double operations) {
    size.bytes += doubles * sizeof(double);
    size.operations += operations;
  };
  const auto factoring = [](const ChainShape& shape) { return shape.states * shape.band * shape.band / 8; };

  if (circulates(scenario.rates) || (scenario.rates.failure.happens() && questions.asks(Topic::first_outage))) {
    add(pools.states * (pools.band + 16), kSlowness * factoring(pools));
  }
  if (!questions.times.empty()) {
    const double times = static_cast<double>(questions.times.size());
    add(pools.states * pools.band * 2 * Complexes::kCount, times * 5 * kPerComplexes * factoring(pools));
  }
  const ChainShape queue = queue_shape(scenario, questions.method);
  const double columns = queue.up + 2 * kLane;
  if (questions.asks(Topic::queue) || questions.asks(Topic::percentiles)) {
    add(queue.states * (3 * columns + 2 * queue.down_band) + 4 * queue.up * queue.up,
        levels * columns * (queue.states * queue.up + (queue.states - queue.up) * queue.down_band));
  }
  if (questions.asks(Topic::percentiles)) {
    const double transforms = kInversionsForPercentiles * (4 + std::sqrt(levels) / 4);
    add(levels * (queue.states * columns + 8) + queue.states * queue.band * 2 * Complexes::kCount,
        transforms * kPerComplexes * (factoring(queue) + levels * queue.states * (queue.band + 2)));
  }
  return size;
}

Questions affordable(const Scenario& scenario, Questions questions) {
  if (!questions.may_skip) return questions;
  for (const Topic topic : {Topic::percentiles, Topic::first_outage}) {
    Questions fewer = questions;
    fewer.drop(topic);
    const ProblemSize with = problem_size(scenario, questions);
    const ProblemSize without = problem_size(scenario, fewer);
    if (with.operations - without.operations > kMinute || (with.too_large() && !without.too_large())) questions = fewer;
  }
  return questions;
}

std::optional<std::string> refusal(const Scenario& scenario, const Questions& questions) {
  const ProblemSize size = problem_size(scenario, questions);
  if (!size.too_large()) return std::nullopt;
  Questions coarser = questions;
  coarser.method = Method::hierarchical;
  const bool would_do = !problem_size(scenario, coarser).too_large();
  return text("the chain has ", size.states, " states and would take ", rounded(size.bytes / 1e9, 2), " GB and ",
              rounded(size.operations, 2), " operations; the solver's limits are ", kMostBytes / 1e9, " GB and ",
              kMostOperations, ". ",
              would_do ? "Use --method hierarchical, which approximates the queue's metrics, or simulate"
                       : "That is too much for --method hierarchical too: use simulate, or ask for less");
}

}  // namespace pbftsim::ctmc
