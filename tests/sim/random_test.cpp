#include "sim/random/random.hpp"

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace pbftsim::sim
