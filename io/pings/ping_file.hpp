// The round trips in a ping file, in seconds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/time_unit.hpp"

namespace pbftsim::io {

/// What the user says of the file.
struct PingFormat {
  std::optional<TimeUnit> unit{};  ///< Of bare numbers. Unset, it is the one that the file names, or else ms.
  std::optional<bool> one_way{};
  std::string column{};
  std::vector<std::string> names{};
};

struct Pings {
  std::vector<std::string> sites;               ///< In the file's order.
  std::vector<std::vector<double>> round_trip;  ///< 0 where the file has no time in either direction.
  std::string reading{};                        ///< How it was read, as a phrase.
};

/// A pair that is given several times gets the median. Throws InputError, and adds a warning for what is doubtful.
Pings read_pings(const std::string& contents, const std::string& source, const PingFormat& format,
                 std::vector<std::string>& warnings);

}  // namespace pbftsim::io
