// A law's cumulative hazard, H(x) = -log P(X > x), for times scaled to a mean of 1.
#pragma once

#include "sim/random/distributions.hpp"

namespace pbftsim::sim {

/// H(X) is exponential with mean 1, whatever the law. So the inverse turns an exponential variate into a draw, also
/// into one that is known to exceed some time.
class Hazard {
 public:
  /// A trace counts as the empirical law of its gaps.
  explicit Hazard(const Law& law);

  [[nodiscard]] double cumulative(double time) const;
  /// The least time at which the cumulative hazard reaches `hazard`.
  [[nodiscard]] double inverse(double hazard) const;

  /// The time that is left of a wait which has lasted `elapsed`, if it takes so much more hazard to end it.
  [[nodiscard]] double time_left(double elapsed, double hazard) const;

 private:
  Distribution distribution_;
};

}  // namespace pbftsim::sim
