#include "jobs/remote/dispatcher.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "jobs/codec/bytes.hpp"
#include "model/text.hpp"
#include "model/version.hpp"
#include "sim/simgrid/platform.hpp"

namespace pbftsim {
namespace {

constexpr std::size_t kLargestTask = 256;

/// Stands before each task, since bytes mean something to one version only.
std::string greeting() { return text("pbftsim ", kVersion, "\n"); }

Reply opened(const Packet& packet) {
  if (packet.bytes.empty()) throw RunError("the worker of a rank died");
  auto reply = from_bytes<Reply>(packet.bytes);
  const auto* failure = std::get_if<Failure>(&reply);
  if (failure == nullptr) return reply;
  if (failure->platform_at_fault) throw sim::PlatformError(failure->message);
  throw RunError(failure->message);
}

Reply answer_to(const std::string& bytes, const std::function<Reply(const Task&)>& work) {
  if (!bytes.starts_with(greeting()))
    return Failure{false,
                   text("a rank has another version of pbftsim, ", kVersion, "; install the same on all machines")};
  try {
    return work(from_bytes<Task>(bytes.substr(greeting().size())));
  } catch (const sim::PlatformError& error) {
    return Failure{true, error.what()};
  } catch (const std::exception& error) {
    return Failure{false, error.what()};
  }
}

}  // namespace

class Dispatcher::RemoteEvaluator final : public Evaluator {
 public:
  RemoteEvaluator(Dispatcher& dispatcher, Recipe recipe, std::unique_ptr<Evaluator> local)
      : dispatcher_(dispatcher), recipe_(std::move(recipe)), local_(std::move(local)) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override {
    return collect(batch, progress);
  }

  void evaluate_each(std::span<const Scenario> batch, const Progress& progress, const Finished& finished) override {
    constexpr std::size_t kRanksThatOneStudyKeepsBusy = 16;
    const bool studies = recipe_.engine == Recipe::Engine::simulation;
    if (batch.size() == 1 || (studies && batch.size() < std::min(dispatcher_.ranks_, kRanksThatOneStudyKeepsBusy))) {
      return local_->evaluate_each(batch, progress, finished);
    }
    dispatcher_.hand_out(
        batch.size(), studies ? 1 : kLargestTask,
        [&](std::size_t first, std::size_t size) {
          return EvaluationTask{recipe_, {&batch[first], &batch[first] + size}};
        },
        [&](std::size_t first, Reply reply) {
          for (Evaluation& evaluation : std::get<std::vector<Evaluation>>(reply))
            finished(first++, std::move(evaluation));
        },
        [&](double done) { progress(recipe_.engine == Recipe::Engine::exact ? "solving" : "simulating", done); });
  }

 private:
  Dispatcher& dispatcher_;
  Recipe recipe_;
  std::unique_ptr<Evaluator> local_;
};

std::unique_ptr<Evaluator> Dispatcher::evaluator(Recipe recipe, std::unique_ptr<Evaluator> local) {
  return std::make_unique<RemoteEvaluator>(*this, std::move(recipe), std::move(local));
}

sim::Backend Dispatcher::backend(Platform platform) {
  return
      [this, platform = std::move(platform)](std::span<const sim::Replication> all, const sim::RunListener& listener) {
        hand_out(
            all.size(), kLargestTask,
            [&](std::size_t first, std::size_t size) {
              return ReplicationTask{platform, {&all[first], &all[first] + size}};
            },
            [&](std::size_t first, Reply reply) {
              for (sim::Observations& run : std::get<std::vector<sim::Observations>>(reply))
                listener.finished(first++, std::move(run));
            },
            listener.progress);
      };
}

void Dispatcher::hand_out(std::size_t count, std::size_t largest,
                          const std::function<Task(std::size_t, std::size_t)>& task_for,
                          const std::function<void(std::size_t, Reply)>& finished,
                          const std::function<void(double)>& progress) {
  constexpr int kHeartbeatMilliseconds = 100;
  std::map<std::uint64_t, std::pair<std::size_t, std::size_t>> open;  // Each task's first item, and its size.
  for (std::size_t next = 0, done = 0; done < count;) {
    while (next < count && open.size() < 2 * ranks_) {  // So that one is ready for each rank that falls free.
      const std::size_t size = std::clamp<std::size_t>((count - next) / (2 * ranks_), 1, largest);
      channel_.send({sent_, greeting() + to_bytes(task_for(next, size))});
      open[sent_++] = {next, size};
      next += size;
    }
    progress(static_cast<double>(done) / static_cast<double>(count));
    if (const auto packet = channel_.receive()) {
      const auto [first, size] = open.extract(packet->number).mapped();
      finished(first, opened(*packet));
      done += size;
    } else if (channel_.closed()) {
      throw RunError("the MPI job has ended");
    } else {
      channel_.wait(kHeartbeatMilliseconds);
    }
  }
}

void serve(int socket, const std::function<Reply(const Task&)>& work) {
  for (Channel channel(socket); !channel.closed();) {
    if (const auto packet = channel.receive()) {
      channel.send({packet->number, to_bytes(answer_to(packet->bytes, work))});
    } else if (!channel.closed()) {
      channel.wait(-1);
    }
  }
}

}  // namespace pbftsim
