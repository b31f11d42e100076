#include "tests/support/interruption.hpp"

#include <gtest/gtest.h>

#include "sim/random/random.hpp"

namespace pbftsim::test {
namespace {

TEST(Interruption, TwentyKillsEachEndWithTheBytesOfAnUndisturbedRun) {
  const Scratch calm;
  const Outcome undisturbed = Process(short_simulated_search(calm.path())).wait();
  ASSERT_EQ(undisturbed.status, 0);
  sim::RandomStream random({1, 0, 0, 0});
  for (int moment = 0; moment < 20; ++moment) {
    const Scratch folder;
    kill_after(short_simulated_search(folder.path()), undisturbed.seconds * random.uniform());
    EXPECT_EQ(Process(short_simulated_search(folder.path())).wait().out, undisturbed.out);
    for (const char* file : {"results.json", "results.csv", "report.html"})
      EXPECT_EQ(contents(folder.path(file)), contents(calm.path(file))) << file;
  }
}

}  // namespace
}  // namespace pbftsim::test
