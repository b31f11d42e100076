#include "jobs/remote/channel.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace pbftsim {
namespace {

bool is_final(ssize_t result) { return result == 0 || (errno != EAGAIN && errno != EINTR); }

}  // namespace

Channel::Channel(int socket) : socket_(socket) { fcntl(socket_, F_SETFD, FD_CLOEXEC); }

Channel::~Channel() { close(socket_); }

void Channel::send(const Packet& packet) {
  append_frame(unsent_, packet.number, packet.bytes);
  flush();
}

std::optional<Packet> Channel::receive() {
  flush();
  for (;;) {
    if (auto packet = take_frame(unread_)) return packet;
    std::array<char, 1 << 16> buffer;
    const ssize_t size = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (size <= 0) {
      closed_ = closed_ || is_final(size);
      return std::nullopt;
    }
    unread_.append(buffer.data(), size);
  }
}

pollfd Channel::interest() const {
  return {closed_ ? -1 : socket_, static_cast<short>(unsent_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
}

void Channel::wait(int milliseconds) const {
  pollfd watched = interest();
  poll(&watched, 1, milliseconds);
}

void Channel::flush() {
  while (sent_ < unsent_.size()) {
    const ssize_t size = ::send(socket_, unsent_.data() + sent_, unsent_.size() - sent_, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (size <= 0) {
      closed_ = closed_ || is_final(size);
      return;
    }
    sent_ += size;
  }
  unsent_.clear();
  sent_ = 0;
}

}  // namespace pbftsim
