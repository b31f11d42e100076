// Hands work to the ranks of pbftsim-mpi.
#pragma once

#include <memory>

#include "jobs/codec/work.hpp"
#include "jobs/remote/channel.hpp"

namespace pbftsim {

class Dispatcher {
 public:
  Dispatcher(int socket, int ranks) : channel_(socket), ranks_(ranks) {}

  /// A scenario or two cannot keep the ranks busy, so those go to `local`, whose replications may be handed out.
  std::unique_ptr<Evaluator> evaluator(Recipe recipe, std::unique_ptr<Evaluator> local);
  sim::Backend backend(Platform platform);

 private:
  class RemoteEvaluator;

  /// Cuts `count` items into tasks of at most `largest`, which shrink so that the ranks end together.
  void hand_out(std::size_t count, std::size_t largest,
                const std::function<Task(std::size_t first, std::size_t size)>& task_for,
                const std::function<void(std::size_t first, Reply reply)>& finished,
                const std::function<void(double done)>& progress);

  Channel channel_;
  std::size_t ranks_;
  std::uint64_t sent_ = 0;
};

/// The other end: answers each task until the socket closes.
void serve(int socket, const std::function<Reply(const Task&)>& work);

}  // namespace pbftsim
