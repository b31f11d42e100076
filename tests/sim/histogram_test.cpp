#include "sim/record/histogram.hpp"

#include <gtest/gtest.h>

namespace pbftsim::test {
namespace {

TEST(Histogram, CountsBeyondThirtyTwoBits) {
  sim::Histogram all;
  all.add(1);
  for (int doubling = 0; doubling < 40; ++doubling) all.add(sim::Histogram(all));
  all.add(1);
  all.add(100);
  EXPECT_EQ(all.total(), 0x1p40 + 2);
  EXPECT_EQ(all.count_above(50), 1);
}

}  // namespace
}  // namespace pbftsim::test
