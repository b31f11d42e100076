// An ordinary pbftsim process, and the socket to it. Forking after MPI_Init is unsafe, so it is forked before, when
// the rank is not yet known, and waits to be told whether it is needed.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "jobs/remote/channel.hpp"

namespace pbftsim::mpi {

class Child {
 public:
  /// `role` is the environment variable that will name the socket. It dies with this process.
  Child(const char* role, std::vector<std::string> arguments);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  void start(int ranks);
  [[nodiscard]] Channel& channel() { return *channel_; }
  void signal(int number) const;
  /// Its exit status, once it has one.
  std::optional<int> status();

 private:
  pid_t id_ = 0;
  std::optional<Channel> channel_;
  std::optional<int> status_;
};

}  // namespace pbftsim::mpi
