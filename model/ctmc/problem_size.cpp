#include "model/ctmc/problem_size.hpp"

#include "model/ctmc/matrix.hpp"
#include "model/ctmc/pool_chain.hpp"
#include "model/text.hpp"

namespace pbftsim::ctmc {
namespace {

/// The ways to share so many nodes among three pools.
double arrangements(double nodes) { return (nodes + 1) * (nodes + 2) / 2; }

}  // namespace

ProblemSize problem_size(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const double pools = arrangements(cluster.nodes);
  const double levels = cluster.queue_capacity + 1.0;
  const auto states = static_cast<std::uint64_t>(pools) * static_cast<std::uint64_t>(levels);
  if (!circulates(scenario.rates)) return {states, 0, levels * kLane * kLane};

  const double up = arrangements(cluster.spares());
  const double columns = up + 2 * kLane;
  const double band = 2.0 * cluster.needed();
  const double pool_band = 2.0 * cluster.nodes;
  const double doubles = pools * (3 * columns + 2 * band + pool_band) + 4 * up * up;
  return {states, doubles * sizeof(double),
          levels * columns * (pools * up + (pools - up) * band) + pools * pool_band * pool_band / 2};
}

std::optional<std::string> too_large(const ProblemSize& size) {
  if (size.bytes <= kMostBytes && size.operations <= kMostOperations) return std::nullopt;
  return text("the chain has ", size.states, " states and would take ", rounded(size.bytes / 1e9, 2), " GB and ",
              rounded(size.operations, 2), " operations; the exact solver's limits are ", kMostBytes / 1e9, " GB and ",
              kMostOperations, ". Use simulate, or lower cluster.nodes or cluster.queue_capacity");
}

}  // namespace pbftsim::ctmc
