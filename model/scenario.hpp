// One cluster under one load: all that the solver and the simulator know of the system.
#pragma once

#include <optional>

#include "model/time_unit.hpp"

namespace pbftsim {

/// The law of the time to an event: exponential, with a rate per time unit. At rate 0 the event never happens.
class Law {
 public:
  constexpr Law(double rate = 0) : rate_(rate) {}  // NOLINT(google-explicit-constructor): a bare rate is a law.

  [[nodiscard]] constexpr double rate() const { return rate_; }
  [[nodiscard]] constexpr double mean() const { return 1 / rate_; }
  [[nodiscard]] constexpr bool happens() const { return rate_ > 0; }

 private:
  double rate_;
};

struct Cluster {
  int nodes = 0;                    ///< N: hot, warm and in repair together.
  int byzantine = 0;                ///< f
  int queue_capacity = 0;           ///< K: counts the transaction in consensus.
  std::optional<int> min_active{};  ///< Unset, it follows `byzantine`.
  int repair_crews = 1;

  /// The service is up while at least this many nodes are hot.
  [[nodiscard]] constexpr int needed() const { return min_active.value_or(3 * byzantine + 1); }
  [[nodiscard]] constexpr int spares() const { return nodes - needed(); }
};

struct Rates {
  Law arrival;    ///< λ
  Law consensus;  ///< μh: one transaction at a time, and only while the service is up.
  Law failure;    ///< ξ: for each hot node.
  Law repair;     ///< μr: one crew's pace.
  Law demotion;   ///< βh: hot to warm, for the pool as a whole, and only while it has a node to spare.
  Law promotion;  ///< βw: warm to hot, for the pool as a whole and not for each node.
};

/// The defaults are the paper's.
struct Prices {
  double hot = 5;          ///< Of a hot node.
  double warm = 3;         ///< Of a warm node.
  double repair = 2;       ///< Of a repair rate of one per time unit.
  double demotion = 1;     ///< Likewise.
  double promotion = 1.5;  ///< Likewise.
  double crew = 0;         ///< Of a repair crew. The paper has one, and no price for it.
};

struct Scenario {
  Cluster cluster;
  Rates rates;
  Prices prices{};
  TimeUnit time_unit = TimeUnit::ms;
};

}  // namespace pbftsim
