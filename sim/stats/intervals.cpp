#include "sim/stats/intervals.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace pbftsim::stats {
namespace {

double half_width(const Mean& mean, double alpha) {
  return mean.standard_error * quantile(complement(boost::math::students_t(mean.degrees_of_freedom), alpha / 2));
}

}  // namespace

Bounds positive_bounds(const Mean& mean, double alpha) {
  const double factor = std::exp(half_width(mean, alpha) / mean.value);
  return {mean.value / factor, mean.value * factor};
}

Bounds probability_bounds(const Mean& mean, double alpha) {
  const double odds_against = (1 - mean.value) / mean.value;
  const double factor = std::exp(half_width(mean, alpha) / (mean.value * (1 - mean.value)));
  return {1 / (1 + odds_against * factor), 1 / (1 + odds_against / factor)};
}

Bounds binomial_bounds(double successes, double trials, double alpha) {
  const double failures = trials - successes;
  return {successes > 0 ? boost::math::ibeta_inv(successes, failures + 1, alpha / 2) : 0,
          failures > 0 ? boost::math::ibetac_inv(successes + 1, failures, alpha / 2) : 1};
}

double most_expected(int seen, double alpha) { return boost::math::gamma_q_inv(seen + 1.0, alpha / 2); }

}  // namespace pbftsim::stats
