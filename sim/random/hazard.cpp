#include "sim/random/hazard.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace pbftsim::sim {
namespace {

namespace policies = boost::math::policies;

/// Boost would otherwise work in long doubles, at several times the cost.
constexpr policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>> kQuick;

constexpr double kLargestHazard = 700;  // Its survival probability is still a double.

/// Each tail is computed directly, so that both keep their digits.
double hazard_from(double below, double above) { return below < 0.5 ? -std::log1p(-below) : -std::log(above); }

Law::Kind simplest_kind(const Law& law) {
  if (law.memoryless()) return Law::Kind::exponential;
  if (law.variation() == 0) return Law::Kind::deterministic;
  return law.kind() == Law::Kind::trace ? Law::Kind::empirical : law.kind();
}

}  // namespace

Hazard::Hazard(const Law& law) : kind_(simplest_kind(law)), form_(law.form()) {
  if (kind_ == Law::Kind::weibull) scale_ = 1 / std::tgamma(1 + 1 / form_);
  if (kind_ == Law::Kind::lognormal) form_ = std::sqrt(std::log1p(form_ * form_));
  if (kind_ == Law::Kind::uniform) scale_ = 2 * (law.to() - law.from()) / (law.to() + law.from());
  if (kind_ != Law::Kind::empirical) return;
  for (const double time : law.samples().times) sorted_.push_back(time / law.samples().mean);
  std::ranges::sort(sorted_);
}

double Hazard::cumulative(double time) const {
  if (time <= 0) return 0;
  switch (kind_) {
    case Law::Kind::weibull:
      return std::pow(time / scale_, form_);
    case Law::Kind::lognormal: {
      const double deviate = (std::log(time) / form_ + form_ / 2) / std::numbers::sqrt2;
      const double tail = std::erfc(std::abs(deviate)) / 2;
      return deviate < 0 ? hazard_from(tail, 1 - tail) : hazard_from(1 - tail, tail);
    }
    case Law::Kind::gamma:
      return time < 1 ? -std::log1p(-boost::math::gamma_p(form_, form_ * time, kQuick))
                      : -std::log(boost::math::gamma_q(form_, form_ * time, kQuick));
    case Law::Kind::uniform:
      return -std::log1p(-std::clamp((time - 1) / scale_ + 0.5, 0.0, 1.0));
    case Law::Kind::deterministic:
      return time <= 1 ? 0 : kLargestHazard;
    case Law::Kind::empirical: {
      const auto shorter = std::ranges::lower_bound(sorted_, time) - sorted_.begin();
      return -std::log1p(-static_cast<double>(shorter) / static_cast<double>(sorted_.size()));
    }
    default:
      return time;
  }
}

double Hazard::inverse(double hazard) const {
  if (kind_ == Law::Kind::exponential) return hazard;
  if (kind_ == Law::Kind::weibull) return scale_ * std::pow(hazard, 1 / form_);
  hazard = std::clamp(hazard, 1e-300, kLargestHazard);
  const double below = -std::expm1(-hazard);
  switch (kind_) {
    case Law::Kind::lognormal: {
      const double deviate = below < 0.5 ? -boost::math::erfc_inv(2 * below, kQuick)
                                         : boost::math::erfc_inv(2 * std::exp(-hazard), kQuick);
      return std::exp(form_ * (std::numbers::sqrt2 * deviate - form_ / 2));
    }
    case Law::Kind::gamma:
      return (below < 0.5 ? boost::math::gamma_p_inv(form_, below, kQuick)
                          : boost::math::gamma_q_inv(form_, std::exp(-hazard), kQuick)) /
             form_;
    case Law::Kind::uniform:
      return 1 + scale_ * (below - 0.5);
    case Law::Kind::empirical:
      return sorted_[std::min(sorted_.size() - 1,
                              static_cast<std::size_t>(below * static_cast<double>(sorted_.size())))];
    default:
      return 1;
  }
}

double Hazard::time_left(double elapsed, double hazard) const {
  if (kind_ == Law::Kind::exponential) return hazard;
  return std::max(0.0, inverse(cumulative(elapsed) + hazard) - elapsed);
}

}  // namespace pbftsim::sim
