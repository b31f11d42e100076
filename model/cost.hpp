// The paper's costs (Eq. 16): the one formula that the solver and the simulator share.
#pragma once

#include "model/scenario.hpp"

namespace pbftsim {

struct Costs {
  double host;
  double repair;
  double migration;

  [[nodiscard]] constexpr double total() const { return host + repair + migration; }
};

/// Repair and migration are priced by the rate that is on offer, whether or not it is used; restarts, by how
/// many happen.
inline Costs costs_of(const Scenario& scenario, double hot_nodes, double warm_nodes, double restart_frequency = 0) {
  const Prices& price = scenario.prices;
  const Rates& rates = scenario.rates;
  return {.host = price.hot * hot_nodes + price.warm * warm_nodes,
          .repair = price.repair * rates.repair.rate() + price.crew * scenario.cluster.repair_crews +
                    price.restart * restart_frequency,
          .migration = price.demotion * rates.demotion.rate() + price.promotion * rates.promotion.rate()};
}

}  // namespace pbftsim
