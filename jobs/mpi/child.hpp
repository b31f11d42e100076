// An ordinary pbftsim process, and the socket to it. Forking after MPI_Init is unsafe, so it is forked before, when
// the rank is not yet known, and waits to be told whether it is needed.
#pragma once

#include <unistd.h>

#include <optional>
#include <string>
#include <vector>

#include "jobs/remote/channel.hpp"
#include "process/child_process.hpp"

namespace pbftsim::mpi {

class Child {
 public:
  /// `role` is the environment variable that will name the socket. It dies with this process.
  Child(const char* role, std::vector<std::string> arguments, int output = STDOUT_FILENO);

  void start(int ranks);
  [[nodiscard]] Channel& channel() { return *channel_; }
  void signal(int number) const { process_->signal(number); }
  /// Its exit status, once it has one.
  std::optional<int> status();

 private:
  std::optional<Channel> channel_;
  std::optional<ChildProcess> process_;
};

}  // namespace pbftsim::mpi
