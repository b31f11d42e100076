// Dates and times of day, as logs write them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/quantity_error.hpp"

namespace pbftsim::io {

struct Timestamp {
  long double seconds;  ///< Since 1970, in UTC if it has a zone.
  bool zoned;
};

struct AmbiguousDate : QuantityError {
  using QuantityError::QuantityError;
};

/// Of a date such as 01/02/2026.
enum class DateOrder { unknown, day_first, month_first };

/// 2026-03-01, 2026-03-01T08:15:30.25+01:00, 1 Mar 2026 8:15 PM, or 03/01/2026 08:15 if the order is known. None if the
/// text has not the form of a date. Throws QuantityError for a date that does not exist, or whose order is needed.
std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order = DateOrder::unknown);

/// What can be told of a date without reading it.
struct DateForm {
  bool has_time;    ///< Other than midnight.
  DateOrder order;  ///< If only one is possible.
  /// For such as 15/03/26, which could also start with its year: the numbers at its two ends.
  std::optional<std::array<int, 2>> ends;
};

/// None if the text has not the form of a date.
std::optional<DateForm> date_form(std::string_view text);

/// From the seconds since 1970 to 2026-03-01 08:15.
std::string written_as_date(long double seconds);

/// The seconds in 1:30:00 or 26:00:05.5. None without a colon. Throws QuantityError for 1:30.
std::optional<double> parse_clock_time(std::string_view text);

}  // namespace pbftsim::io
