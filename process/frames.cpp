#include "process/frames.hpp"

#include <cstring>

namespace pbftsim {
namespace {

struct FrameHeader {
  std::uint64_t number;
  std::uint64_t length;
};

}  // namespace

void append_frame(std::string& stream, std::uint64_t number, std::string_view bytes) {
  const FrameHeader header{number, bytes.size()};
  stream.append(reinterpret_cast<const char*>(&header), sizeof header).append(bytes);
}

std::optional<Packet> take_frame(std::string& stream) {
  FrameHeader header{};
  if (stream.size() < sizeof header) return std::nullopt;
  std::memcpy(&header, stream.data(), sizeof header);
  if (stream.size() < sizeof header + header.length) return std::nullopt;
  Packet packet{header.number, stream.substr(sizeof header, header.length)};
  stream.erase(0, sizeof header + header.length);
  return packet;
}

}  // namespace pbftsim
