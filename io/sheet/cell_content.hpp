// What kind of thing a cell holds, judged by its look.
#pragma once

#include <string_view>

namespace pbftsim::io {

enum class Content {
  nothing,
  text,
  number,
  duration,     ///< With its own unit: 90 min, 1h 30m, PT90M.
  clock,        ///< 1:30:00 or 08:15, which may be a duration or a time of day.
  time_of_day,  ///< 8:15 PM, 08:15Z.
  half_day,     ///< AM or PM alone.
  date,         ///< With no time, or at midnight.
  moment,
  unit,       ///< min, hours.
  unreadable  ///< Meant as a number or a time, but neither: <1, 5-10, about 2 h.
};

Content content_of(std::string_view written);

/// Whether it is a number or a time, or is meant as one.
bool is_value(Content content);

inline bool is_dated(Content content) { return content == Content::date || content == Content::moment; }

}  // namespace pbftsim::io
