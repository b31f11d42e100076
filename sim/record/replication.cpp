#include "sim/record/replication.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace pbftsim::sim {

Sums& Sums::operator+=(const Sums& other) {
  auto sum = std::bit_cast<SumsAsDoubles>(*this);
  std::ranges::transform(sum, std::bit_cast<SumsAsDoubles>(other), sum.begin(), std::plus());
  return *this = std::bit_cast<Sums>(sum);
}

}  // namespace pbftsim::sim
