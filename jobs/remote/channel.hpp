// Whole messages over a socket between two processes of one machine. It knows nothing of what they mean, and needs
// no library, so that pbftsim-mpi can use it without SimGrid.
#pragma once

#include <poll.h>

#include <cstdint>
#include <optional>
#include <string>

#include "process/frames.hpp"

namespace pbftsim {

/// The names of the environment variables that tell pbftsim its role under pbftsim-mpi, each with a socket's number.
inline constexpr const char* kDispatchVariable = "PBFTSIM_DISPATCH_SOCKET";
inline constexpr const char* kServeVariable = "PBFTSIM_SERVE_SOCKET";
/// The number of workers, for the one that dispatches.
inline constexpr const char* kRanksVariable = "PBFTSIM_RANKS";

/// A packet's number is that of its task. A reply is empty if the worker died.
/// Nothing here blocks, so two ends that both have much to say cannot hold each other up.
class Channel {
 public:
  explicit Channel(int socket);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  void send(const Packet& packet);
  /// Also goes on with what is still to be sent.
  std::optional<Packet> receive();

  /// Whether the other end is gone. Packets may still be waiting.
  [[nodiscard]] bool closed() const { return closed_; }
  /// For `poll`.
  [[nodiscard]] pollfd interest() const;
  /// Until there is something to do, or for so long.
  void wait(int milliseconds) const;

 private:
  void flush();

  int socket_;
  bool closed_ = false;
  std::string unsent_;
  std::size_t sent_ = 0;
  std::string unread_;
};

}  // namespace pbftsim
