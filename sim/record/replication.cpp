#include "sim/record/replication.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace pbftsim::sim {

std::string key_of(Event kind) {
  return kind == Event::restart ? "rejuvenation.duration"
                                : "rates." + std::string(kRates[place_of(rate_of(kind))].name);
}

Sums& Sums::operator+=(const Sums& other) {
  auto sum = std::bit_cast<SumsAsDoubles>(*this);
  std::ranges::transform(sum, std::bit_cast<SumsAsDoubles>(other), sum.begin(), std::plus());
  return *this = std::bit_cast<Sums>(sum);
}

void Tally::add(const Tally& other, double weight) {
  const double both_costs = cost + other.cost;
  auto weighted = std::bit_cast<SumsAsDoubles>(static_cast<const Sums&>(other));
  for (double& sum : weighted) sum *= weight;
  *this += std::bit_cast<Sums>(weighted);
  cost = both_costs;
  responses.add(other.responses, weight);
}

ReplicationKind kind_of(const Replication& replication) {
  if (replication.calibration) return CalibrationRun{};
  return replication.trials ? *replication.trials : replication.kind;
}

int first_primary(const Replication& replication) {
  const int faulty = replication.scenario.pbft->faulty;
  const auto honest = static_cast<std::uint32_t>(replication.scenario.cluster.nodes - faulty);
  return faulty + static_cast<int>(static_cast<std::uint32_t>(replication.number) % honest);
}

}  // namespace pbftsim::sim
