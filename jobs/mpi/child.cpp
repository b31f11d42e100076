#include "jobs/mpi/child.hpp"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace pbftsim::mpi {
namespace {

constexpr int kRunFailed = 4;

[[noreturn]] void become_pbftsim(const char* role, int socket, std::vector<std::string> arguments) {
  int ranks = 0;
  if (recv(socket, &ranks, sizeof ranks, MSG_WAITALL) != sizeof ranks) std::_Exit(EXIT_SUCCESS);
  setenv(role, std::to_string(dup(socket)).c_str(), 1);
  setenv(kRanksVariable, std::to_string(ranks).c_str(), 1);
  setenv("NO_COLOR", "1", 1);  // mpirun shows a terminal even where its own output goes to a file.

  std::string name = "pbftsim";
  std::vector<char*> words{name.data()};
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  std::error_code unknown;
  execv((std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path() / name).c_str(), words.data());
  execvp(name.c_str(), words.data());
  std::fputs("error: pbftsim is neither beside pbftsim-mpi nor on the PATH\n", stderr);
  std::_Exit(kRunFailed);
}

}  // namespace

Child::Child(const char* role, std::vector<std::string> arguments) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) < 0 || (id_ = fork()) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start pbftsim");
  }
  close(ends[id_ == 0 ? 0 : 1]);
  if (id_ > 0) {
    channel_.emplace(ends[0]);
    return;
  }
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) std::_Exit(kRunFailed);
  become_pbftsim(role, ends[1], std::move(arguments));
}

Child::~Child() {
  if (status_) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Child::start(int ranks) { send(channel_->interest().fd, &ranks, sizeof ranks, MSG_NOSIGNAL); }

void Child::signal(int number) const {
  if (!status_) kill(id_, number);
}

std::optional<int> Child::status() {
  int how = 0;
  if (!status_ && waitpid(id_, &how, WNOHANG) == id_) status_ = WIFEXITED(how) ? WEXITSTATUS(how) : kRunFailed;
  return status_;
}

}  // namespace pbftsim::mpi
