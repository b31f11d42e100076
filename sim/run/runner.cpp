#include "sim/run/runner.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <utility>

#include "model/text.hpp"
#include "sim/process/fork_pool.hpp"
#include "sim/run/replicate.hpp"
#include "sim/simgrid/engine.hpp"
#include "sim/simgrid/platform.hpp"

namespace pbftsim::sim {
namespace {

std::string encode(const Tally& tally) {
  std::ostringstream out;
  cereal::BinaryOutputArchive{out}(tally);
  return std::move(out).str();
}

Tally decode(std::string message) {
  std::istringstream in(std::move(message));
  Tally tally;
  cereal::BinaryInputArchive{in}(tally);
  return tally;
}

std::size_t batch_tallies(const Replication& replication) {
  return replication.batches * (is_multiscale(replication) ? kParts : 1);
}

Observations decode(Messages messages, const Replication& replication) {
  Observations observations{.warmup = decode(messages.front()), .batches = {}};
  std::vector<Tally>& batches = is_multiscale(replication) ? observations.weighted : observations.batches;
  for (std::string& message : std::span(messages).subspan(1)) {
    auto& tallies = batches.size() < batch_tallies(replication) ? batches : observations.phases;
    tallies.push_back(decode(std::exchange(message, {})));
  }
  return observations;
}

[[noreturn]] void reject_platform(const Platform& platform, std::string reason) {
  constexpr std::string_view kCopy = "/proc/self/fd/";  // SimGrid read a copy in memory.
  if (const std::size_t at = reason.find(kCopy); at != std::string::npos) {
    reason.replace(at, reason.find_first_not_of("0123456789", at + kCopy.size()) - at, platform.name);
  }
  throw PlatformError(text("cannot use the platform '", platform.name, "': ", reason));
}

}  // namespace

void check_platform(const Platform& platform) {
  xml_of(platform);
  try {
    run_in_workers(1, 1, [&](std::size_t /*index*/, const ParentLine& /*line*/) { start_engine(platform); },
                   {[](std::size_t /*index*/, const Messages& /*messages*/) {}, [](std::size_t /*messages*/) {}});
  } catch (const WorkerDied& death) {
    if (death.last_words.empty()) throw;
    reject_platform(platform, death.last_words);
  }
}

Backend in_workers(const Platform& platform, int jobs) {
  return [platform, jobs](std::span<const Replication> replications, const RunListener& listener) {
    const auto job = [&](std::size_t index, const ParentLine& line) {
      simulate(
          replications[index], platform, [&](const Tally& tally) { line.send(encode(tally)); }, line.finish_and_exit);
    };
    double expected = 0;
    for (const Replication& replication : replications)
      expected += static_cast<double>(1 + batch_tallies(replication) + replication.phases);
    try {
      run_in_workers(replications.size(), jobs, job,
                     {[&](std::size_t i, Messages messages) {
                        listener.finished(i, decode(std::move(messages), replications[i]));
                      },
                      [&](std::size_t messages) { listener.progress(static_cast<double>(messages) / expected); }});
    } catch (const WorkerDied& death) {
      if (death.exit_status == kBadPlatformStatus) reject_platform(platform, death.last_words);
      throw;
    }
  };
}

std::vector<Observations> Runner::run(std::span<const Replication> replications, std::string_view stage,
                                      const Progress& progress) const {
  std::vector<Observations> all(replications.size());
  backend_(replications, {[&](std::size_t i, Observations run) { all[i] = std::move(run); },
                          [&](double done) { progress(stage, done); }});
  return all;
}

}  // namespace pbftsim::sim
