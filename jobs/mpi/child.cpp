#include "jobs/mpi/child.hpp"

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

Child::Child(const char* role, std::vector<std::string> arguments, int output) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start pbftsim");
  process_.emplace(SIGTERM, [&] {
    close(ends[0]);
    dup2(output, STDOUT_FILENO);
    become_pbftsim(role, ends[1], std::move(arguments));
  });
  close(ends[1]);
  channel_.emplace(ends[0]);
}

void Child::start(int ranks) { send(channel_->interest().fd, &ranks, sizeof ranks, MSG_NOSIGNAL); }

std::optional<int> Child::status() {
  const std::optional<int> how = process_->status();
  if (!how) return std::nullopt;
  return WIFEXITED(*how) ? WEXITSTATUS(*how) : kRunFailed;
}

}  // namespace pbftsim::mpi
