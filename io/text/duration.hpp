// Units of time, and durations that are written in several of them.
#pragma once

#include <optional>
#include <string_view>

namespace pbftsim::io {

/// For a name in lower case, such as ms or hours. None if it is no unit, or no certain one, as m and month are not.
std::optional<double> find_time_unit(std::string_view name);

/// The same, but it throws QuantityError, with advice, in place of returning none.
double nanoseconds_in_unit(std::string_view name);

/// The nanoseconds in 1h 30m, 1h30m0s (Go), PT1H30M (ISO 8601), 0 days 01:30:00 (pandas and Python) or 1.01:30:00
/// (.NET). None for other text, and so for one number with one unit. Throws QuantityError for months.
std::optional<double> parse_compound_duration(std::string_view text);

}  // namespace pbftsim::io
