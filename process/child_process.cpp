#include "process/child_process.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace pbftsim {
namespace {

pid_t forked(int signal, const std::function<void()>& life) {
  const pid_t parent = getpid();
  std::fflush(nullptr);  // Otherwise the child would hold a copy of what is still to be printed.
  const pid_t id = fork();
  if (id < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (id > 0) return id;
  prctl(PR_SET_PDEATHSIG, signal);
  if (getppid() == parent) life();
  std::_Exit(EXIT_FAILURE);
}

}  // namespace

ChildProcess::ChildProcess(int signal, const std::function<void()>& life) : id_(forked(signal, life)) {}

ChildProcess::~ChildProcess() {
  signal(SIGKILL);
  wait();
}

void ChildProcess::signal(int number) const {
  if (!status_) kill(id_, number);
}

int ChildProcess::wait() {
  int status = 0;
  while (!status_) {
    if (waitpid(id_, &status, 0) >= 0 || errno != EINTR) status_ = status;
  }
  return *status_;
}

std::optional<int> ChildProcess::status() {
  int status = 0;
  if (!status_ && waitpid(id_, &status, WNOHANG) == id_) status_ = status;
  return status_;
}

}  // namespace pbftsim
