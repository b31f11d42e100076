#include "sim/replication.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace pbftsim::sim {

Sums& Sums::operator+=(const Sums& other) {
  using Doubles = std::array<double, sizeof(Sums) / sizeof(double)>;  // It holds nothing else.
  auto sum = std::bit_cast<Doubles>(*this);
  std::ranges::transform(sum, std::bit_cast<Doubles>(other), sum.begin(), std::plus());
  return *this = std::bit_cast<Sums>(sum);
}

}  // namespace pbftsim::sim
