// A child process that is always reaped.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>

namespace pbftsim {

/// A status is as `waitpid` gives it.
class ChildProcess {
 public:
  /// Takes over one that has been started.
  explicit ChildProcess(pid_t id) : id_(id) {}
  /// Forks. The child runs `life`, which must not return, and gets `signal` if this process dies first.
  /// Throws std::system_error.
  ChildProcess(int signal, const std::function<void()>& life);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  /// Kills it, unless it has ended.
  ~ChildProcess();

  void signal(int number) const;
  int wait();
  /// Without waiting.
  std::optional<int> status();

 private:
  pid_t id_;
  std::optional<int> status_;
};

}  // namespace pbftsim
