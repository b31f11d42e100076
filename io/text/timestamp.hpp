// Dates and times of day, as logs write them.
#pragma once

#include <optional>
#include <string_view>

namespace pbftsim::io {

struct Timestamp {
  long double seconds;  ///< Since 1970, in UTC if it has a zone.
  bool zoned;
};

/// 2026-03-01, 2026-03-01 08:15, 2026-03-01T08:15:30.25+01:00. None if the text does not start with a year and a
/// month. Throws QuantityError for a date that does not exist, and for one such as 01/02/2026.
std::optional<Timestamp> parse_timestamp(std::string_view text);

/// The seconds in 1:30:00 or 26:00:05.5. None without a colon. Throws QuantityError for 1:30.
std::optional<double> parse_clock_time(std::string_view text);

}  // namespace pbftsim::io
