#include "sim/workers.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>
#include <optional>
#include <utility>

#include "model/text.hpp"

namespace pbftsim::sim {
namespace {

template <class Result>
Result checked(Result result, std::string_view action) {
  if (result < 0) throw RunError(text("cannot ", action, ": ", std::strerror(errno), "; try fewer --jobs"));
  return result;
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

std::array<int, 2> open_pipe() {
  std::array<int, 2> ends{};
  checked(pipe(ends.data()), "open a pipe to a worker");
  return ends;
}

/// A child process that is always reaped.
class Worker {
 public:
  Worker(std::size_t index, const Job& job) : Worker(index, job, open_pipe()) {}
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    if (pid_ <= 0) return;
    kill(pid_, SIGKILL);
    reap();
  }

  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] int descriptor() const { return results_.number(); }

  /// Appends what is ready. Returns false once the worker has finished, and throws if it failed.
  bool read_into(Messages& result) {
    std::array<char, 1 << 16> buffer;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const ssize_t size = read(descriptor(), buffer.data(), buffer.size());
    if (size > 0) unread_.append(buffer.data(), size);
    for (std::size_t length = 0; unread_.size() >= sizeof length; unread_.erase(0, sizeof length + length)) {
      std::memcpy(&length, unread_.data(), sizeof length);
      if (unread_.size() < sizeof length + length) break;
      result.push_back(unread_.substr(sizeof length, length));
    }
    if (size > 0 || (size < 0 && errno == EINTR)) return true;
    if (const int status = reap(); status != 0) throw WorkerDied(status, last_words());
    return false;
  }

 private:
  Worker(std::size_t index, const Job& job, std::array<int, 2> ends) : index_(index), results_(ends[0]) {
    const Descriptor out(ends[1]);
    log_.emplace(checked(memfd_create("worker-messages", 0), "open a worker's log"));
    const pid_t parent = getpid();
    std::fflush(nullptr);  // Or the child would hold a copy of what is still to be printed.
    pid_ = checked(fork(), "start a worker");
    if (pid_ == 0) become_child(parent, job, out.number());
  }

  [[noreturn]] void become_child(pid_t parent, const Job& job, int out) const noexcept {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) std::_Exit(EXIT_FAILURE);
    std::signal(SIGINT, SIG_IGN);  // Ctrl-C reaches the whole process group, and the parent answers for it.
    std::signal(SIGTERM, SIG_DFL);
    const rlimit no_core_file{0, 0};
    setrlimit(RLIMIT_CORE, &no_core_file);
    dup2(log_->number(), STDOUT_FILENO);
    dup2(log_->number(), STDERR_FILENO);
    try {
      job(index_, [out](std::string_view message) {
        const std::size_t length = message.size();
        const std::string framed = std::string(reinterpret_cast<const char*>(&length), sizeof length).append(message);
        write_all(out, std::as_bytes(std::span(framed)));
      });
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      std::_Exit(EXIT_FAILURE);
    }
    std::_Exit(EXIT_SUCCESS);
  }

  int reap() {
    int status = 0;
    while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
    }
    pid_ = 0;
    return status;
  }

  [[nodiscard]] std::string last_words() const {
    std::string words(600, '\0');
    words.resize(std::max<ssize_t>(0, pread(log_->number(), words.data(), words.size(), 0)));
    words.resize(std::min(words.size(), words.find("Backtrace")));
    words.erase(words.find_last_not_of(" \n") + 1);
    return words;
  }

  std::size_t index_;
  Descriptor results_;
  std::optional<Descriptor> log_;
  pid_t pid_ = 0;
  std::string unread_;
};

std::string describe(int status, const std::string& words) {
  const std::string end = WIFSIGNALED(status) ? text("died: ", strsignal(WTERMSIG(status)))
                                              : text("failed with status ", WEXITSTATUS(status));
  const bool killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
  return text("a simulation worker ", end, killed ? " (if memory ran out, try fewer --jobs)" : "",
              words.empty() ? "" : "\n", words);
}

}  // namespace

WorkerDied::WorkerDied(int wait_status, std::string words)
    : RunError(describe(wait_status, words)),
      exit_status(WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : -1),
      last_words(std::move(words)) {}

std::vector<Messages> run_in_workers(std::size_t count, int at_once, const Job& job,
                                     const std::function<void(std::size_t)>& heartbeat) {
  constexpr int kHeartbeatMilliseconds = 100;
  std::vector<Messages> results(count);
  std::list<Worker> workers;
  std::vector<pollfd> watched;
  std::size_t messages = 0;
  for (std::size_t started = 0; started < count || !workers.empty();) {
    while (started < count && std::cmp_less(workers.size(), at_once)) workers.emplace_back(started++, job);

    watched.clear();
    for (const Worker& worker : workers) watched.push_back({worker.descriptor(), POLLIN, 0});
    poll(watched.data(), watched.size(), kHeartbeatMilliseconds);
    heartbeat(messages);

    auto worker = workers.begin();
    for (const pollfd& state : watched) {
      Messages& result = results[worker->index()];
      const std::size_t before = result.size();
      const bool alive = state.revents == 0 || worker->read_into(result);
      messages += result.size() - before;
      worker = alive ? std::next(worker) : workers.erase(worker);
    }
  }
  return results;
}

void write_all(int descriptor, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    bytes = bytes.subspan(checked(written, "pass data between processes"));
  }
}

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace pbftsim::sim
