#include "sim/runner.hpp"

#include <cstring>
#include <type_traits>
#include <utility>

#include "model/text.hpp"
#include "sim/engine.hpp"
#include "sim/platform.hpp"
#include "sim/simulation.hpp"
#include "sim/workers.hpp"

namespace pbftsim::sim {
namespace {

static_assert(std::is_trivially_copyable_v<Tally>, "tallies cross the pipe as bytes");

std::size_t result_size(const Replication& replication) { return (replication.batches + 1) * sizeof(Tally); }

Observations decode(const std::string& bytes, const Replication& replication) {
  if (bytes.size() != result_size(replication)) throw RunError("a simulation worker ended without its full result");
  Observations observations{.warmup = {}, .batches = std::vector<Tally>(replication.batches)};
  std::memcpy(&observations.warmup, bytes.data(), sizeof(Tally));
  std::memcpy(observations.batches.data(), bytes.data() + sizeof(Tally), bytes.size() - sizeof(Tally));
  return observations;
}

}  // namespace

Runner::Runner(std::string platform, int jobs) : platform_(std::move(platform)), jobs_(jobs) {
  check_platform_exists(platform_);
  try {
    run_in_workers(
        1, 1, [this](std::size_t /*index*/, int /*out*/) { start_engine(platform_); }, [](std::size_t /*bytes*/) {});
  } catch (const WorkerDied& death) {
    if (death.last_words.empty()) throw;
    reject_platform(death.last_words);
  }
}

std::vector<Observations> Runner::run(std::span<const Replication> replications, std::string_view stage,
                                      const Progress& progress) const {
  const auto simulate = [&](std::size_t index, int out) {
    simulate_and_exit(replications[index], platform_,
                      [out](const Tally& tally) { write_all(out, std::as_bytes(std::span(&tally, 1))); });
  };
  double expected = 0;
  for (const Replication& replication : replications) expected += static_cast<double>(result_size(replication));
  const auto heartbeat = [&](std::size_t bytes) { progress(stage, static_cast<double>(bytes) / expected); };

  std::vector<std::string> results;
  try {
    results = run_in_workers(replications.size(), jobs_, simulate, heartbeat);
  } catch (const WorkerDied& death) {
    if (death.exit_status == kBadPlatformStatus) reject_platform(death.last_words);
    throw;
  }
  std::vector<Observations> observations;
  for (std::size_t i = 0; i < results.size(); ++i) {
    observations.push_back(decode(std::exchange(results[i], {}), replications[i]));
  }
  return observations;
}

void Runner::reject_platform(const std::string& reason) const {
  throw PlatformError(text("cannot use the platform '", platform_, "': ", reason));
}

}  // namespace pbftsim::sim
