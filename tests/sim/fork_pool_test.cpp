#include "sim/process/fork_pool.hpp"

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace pbftsim::sim {
namespace {

std::vector<Messages> run_all(
    std::size_t count, int at_once, const Job& job,
    const std::function<void(std::size_t)>& heartbeat = [](std::size_t /*messages*/) {}) {
  std::vector<Messages> results(count);
  run_in_workers(count, at_once, job, {[&](std::size_t i, Messages all) { results[i] = std::move(all); }, heartbeat});
  return results;
}

bool has_children() { return waitpid(-1, nullptr, WNOHANG) != -1; }

TEST(Workers, ResultsComeInOrderWhateverTheirSize) {
  const auto expected = [](std::size_t index) {
    return std::string((9 - index) * 50'000, static_cast<char>('a' + index));
  };
  const auto job = [&](std::size_t index, const ParentLine& line) {
    line.send(expected(index));
    line.send("end");
    if (index % 3 == 0) line.finish_and_exit();
  };
  const auto results = run_all(10, 3, job);
  for (std::size_t i = 0; i < 10; ++i) EXPECT_EQ(results.at(i), (Messages{expected(i), "end"}));
}

TEST(Workers, OneDeathEndsTheOthersAndIsExplained) {
  const auto job = [](std::size_t index, const ParentLine& /*line*/) {
    if (index == 1) throw std::runtime_error("out of luck");
    pause();
  };
  EXPECT_THAT([&] { run_all(3, 3, job); }, testing::ThrowsMessage<WorkerDied>(testing::HasSubstr("out of luck")));
  EXPECT_FALSE(has_children());
}

TEST(Workers, AHeartbeatThatThrowsEndsThemAll) {
  const auto job = [](std::size_t /*index*/, const ParentLine& /*line*/) { pause(); };
  EXPECT_THROW(run_all(2, 2, job, [](std::size_t /*messages*/) { throw std::range_error("stop"); }), std::range_error);
  EXPECT_FALSE(has_children());
}

}  // namespace
}  // namespace pbftsim::sim
