#include "jobs/mpi/ranks.hpp"

#include <mpi.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

namespace pbftsim::mpi {
namespace {

enum Tag { kWork, kStop };

struct Letter {
  int rank;
  int tag;
  std::string bytes;
};

void send_to(int rank, Tag tag, const std::string& bytes = "") {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

std::optional<Letter> next_letter() {
  int arrived = 0;
  MPI_Status status;
  // The first look may only move a message from the network into the queue.
  for (int look = 0; look < 2 && arrived == 0; ++look)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Letter letter{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.rank, letter.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return letter;
}

/// MPI's own waits spin, and would take the core from this rank's worker. The sleeps grow while nothing happens.
class Backoff {
 public:
  void after(bool busy, std::initializer_list<pollfd> sockets) {
    nanoseconds_ = busy ? kShortest : std::min(kLongest, nanoseconds_ + nanoseconds_ / 4);
    if (busy) return;
    std::vector<pollfd> watched(sockets);
    const timespec pause{0, nanoseconds_};
    ppoll(watched.data(), watched.size(), &pause, nullptr);
  }

 private:
  static constexpr long kShortest = 20'000;
  static constexpr long kLongest = 2'000'000;

  long nanoseconds_ = kShortest;
};

/// A rank's worker, which has one task at a time.
class WorkerSlot {
 public:
  explicit WorkerSlot(Child& worker) : channel_(worker.channel()) {}

  void give(std::string task) {
    channel_.send({0, std::move(task)});
    busy_ = true;
  }

  /// Empty if the worker has died.
  std::optional<std::string> reply() {
    std::optional<Packet> packet = channel_.receive();
    if (!busy_ || (!packet && !channel_.closed())) return std::nullopt;
    busy_ = false;
    return packet ? std::move(packet->bytes) : "";
  }

 private:
  Channel& channel_;
  bool busy_ = false;
};

void dismiss(int ranks) {
  for (int rank = 1; rank < ranks; ++rank) send_to(rank, kStop);
  Backoff backoff;
  for (int left = ranks - 1; left > 0;) {  // Replies that nobody wants any more may come first.
    const auto letter = next_letter();
    left -= letter && letter->tag == kStop ? 1 : 0;
    backoff.after(letter.has_value(), {});
  }
}

}  // namespace

int lead(Child& command, Child& worker, int ranks, const volatile std::sig_atomic_t& interrupted) {
  WorkerSlot slot(worker);
  std::deque<int> free(ranks);
  std::iota(free.rbegin(), free.rend(), 0);
  std::vector<std::uint64_t> task_of(ranks);
  std::deque<Packet> waiting;
  bool told = false;
  for (Backoff backoff; !command.status();) {
    if (interrupted != 0 && !std::exchange(told, true)) command.signal(SIGTERM);
    bool busy = false;
    const auto pass_back = [&](int rank, std::string reply) {
      command.channel().send({task_of[rank], std::move(reply)});
      free.push_back(rank);
      busy = true;
    };
    while (auto letter = next_letter()) pass_back(letter->rank, std::move(letter->bytes));
    if (auto reply = slot.reply()) pass_back(0, std::move(*reply));
    while (auto task = command.channel().receive()) waiting.push_back(std::move(*task));
    for (; !waiting.empty() && !free.empty(); waiting.pop_front(), free.pop_front()) {
      task_of[free.front()] = waiting.front().number;
      free.front() == 0 ? slot.give(std::move(waiting.front().bytes))
                        : send_to(free.front(), kWork, waiting.front().bytes);
      busy = true;
    }
    backoff.after(busy, {command.channel().interest(), worker.channel().interest()});
  }
  if (interrupted == 0) dismiss(ranks);
  return *command.status();
}

void follow(Child& worker, const volatile std::sig_atomic_t& interrupted) {
  WorkerSlot slot(worker);
  for (Backoff backoff; interrupted == 0;) {
    auto letter = next_letter();
    if (letter && letter->tag == kStop) return send_to(0, kStop);
    if (letter) slot.give(std::move(letter->bytes));
    const auto reply = slot.reply();
    if (reply) send_to(0, kWork, *reply);
    backoff.after(letter || reply, {worker.channel().interest()});
  }
}

}  // namespace pbftsim::mpi
