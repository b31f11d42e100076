#include "sim/workers.hpp"

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace pbftsim::sim {
namespace {

void ignore_heartbeat(std::size_t /*messages*/) {}

bool has_children() { return waitpid(-1, nullptr, WNOHANG) != -1; }

TEST(Workers, ResultsComeInOrderWhateverTheirSize) {
  const auto expected = [](std::size_t index) {
    return std::string((9 - index) * 50'000, static_cast<char>('a' + index));
  };
  const auto job = [&](std::size_t index, const Send& send) {
    send(expected(index));
    send("end");
  };
  const auto results = run_in_workers(10, 3, job, ignore_heartbeat);
  for (std::size_t i = 0; i < 10; ++i) EXPECT_EQ(results.at(i), (Messages{expected(i), "end"}));
}

TEST(Workers, OneDeathEndsTheOthersAndIsExplained) {
  const auto job = [](std::size_t index, const Send& /*send*/) {
    if (index == 1) throw std::runtime_error("out of luck");
    pause();
  };
  EXPECT_THAT([&] { run_in_workers(3, 3, job, ignore_heartbeat); },
              testing::ThrowsMessage<WorkerDied>(testing::HasSubstr("out of luck")));
  EXPECT_FALSE(has_children());
}

TEST(Workers, AHeartbeatThatThrowsEndsThemAll) {
  const auto job = [](std::size_t /*index*/, const Send& /*send*/) { pause(); };
  EXPECT_THROW(run_in_workers(2, 2, job, [](std::size_t /*messages*/) { throw std::range_error("stop"); }),
               std::range_error);
  EXPECT_FALSE(has_children());
}

}  // namespace
}  // namespace pbftsim::sim
