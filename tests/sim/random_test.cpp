#include "sim/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace pbftsim::sim {
namespace {

TEST(RandomStream, NoTwoStreamsShareANumber) {
  std::set<double> seen;
  std::size_t drawn = 0;
  for (const std::uint64_t seed : {0UL, 1UL, 2UL, 1UL << 32U}) {
    for (const std::uint64_t replication : {0UL, 1UL, 2UL, 1UL << 32U}) {
      for (std::uint32_t actor = 0; actor < 9; ++actor) {
        RandomStream stream({seed, replication, actor / 3, actor % 3});
        for (int i = 0; i < 200; ++i, ++drawn) seen.insert(stream.uniform());
      }
    }
  }
  EXPECT_EQ(seen.size(), drawn);
}

TEST(RandomStream, ExponentialDrawsPassKolmogorovSmirnov) {
  RandomStream stream({0, 0, 0, 0});
  std::vector<double> draws(50'000);
  for (double& draw : draws) draw = stream.draw(4);
  std::sort(draws.begin(), draws.end());
  const auto n = static_cast<double>(draws.size());
  double gap = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    gap = std::max(gap, std::abs(-std::expm1(-4 * draws[i]) - static_cast<double>(i) / n));
  }
  EXPECT_LT(gap * std::sqrt(n), 2.23);  // Exceeded once in 10,000.
}

}  // namespace
}  // namespace pbftsim::sim
