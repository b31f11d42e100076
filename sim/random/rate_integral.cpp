#include "sim/random/rate_integral.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pbftsim::sim {

RateIntegral::RateIntegral(std::vector<Stretch> stretches) : stretches_(std::move(stretches)) {
  for (const auto& [from, to, rate] : stretches_) amounts_.push_back(amounts_.back() + (to - from) * rate);
}

double RateIntegral::time_for(double start, double amount) const {
  if (steady()) return amount / stretches_.front().rate;
  start = std::fmod(start, period());
  const double goal = amount_until(start) + amount;
  const double rest = std::fmod(goal, amounts_.back());
  const double periods = std::round((goal - rest) / amounts_.back());
  const std::size_t i = std::ranges::upper_bound(amounts_, rest) - amounts_.begin() - 1;  // Never one at rate 0.
  return std::max(0.0, periods * period() + stretches_[i].from + (rest - amounts_[i]) / stretches_[i].rate - start);
}

double RateIntegral::amount_in(double start, double duration) const {
  if (steady()) return duration * stretches_.front().rate;
  start = std::fmod(start, period());
  return amount_until(start + duration) - amount_until(start);
}

double RateIntegral::amount_until(double time) const {
  const double rest = std::fmod(time, period());
  const std::size_t i = std::ranges::upper_bound(stretches_, rest, {}, &Stretch::to) - stretches_.begin();
  return std::round((time - rest) / period()) * amounts_.back() + amounts_[i] +
         (rest - stretches_[i].from) * stretches_[i].rate;
}

}  // namespace pbftsim::sim
