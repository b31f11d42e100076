// Whole messages in a stream of bytes between two processes of one machine.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pbftsim {

struct Packet {
  std::uint64_t number;  ///< What it belongs to: a job, or a task.
  std::string bytes;
};

void append_frame(std::string& stream, std::uint64_t number, std::string_view bytes);

/// Takes the first packet off the stream, if all of it is there.
std::optional<Packet> take_frame(std::string& stream);

}  // namespace pbftsim
