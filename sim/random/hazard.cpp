#include "sim/random/hazard.hpp"

#include <algorithm>

namespace pbftsim::sim {

Hazard::Hazard(const Law& law)
    : distribution_(law.memoryless() ? distributions::Exponential{} : distribution_of(law)) {}

double Hazard::cumulative(double time) const {
  return time <= 0 ? 0 : std::visit([=](const auto& it) { return it.cumulative(time); }, distribution_);
}

double Hazard::inverse(double hazard) const {
  return std::visit([=](const auto& it) { return it.inverse(hazard); }, distribution_);
}

double Hazard::time_left(double elapsed, double hazard) const {
  return std::max(0.0, inverse(cumulative(elapsed) + hazard) - elapsed);
}

}  // namespace pbftsim::sim
