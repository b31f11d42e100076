// Numbers, times and rates as people write them, in any locale.
#pragma once

#include <string>
#include <string_view>

#include "io/text/quantity_error.hpp"
#include "model/time_unit.hpp"

namespace pbftsim::io {

/// 15, 015, 0.5, 0,5, 1e-3, 1_000, 1 000. What could be read in two ways, such as 1,000, is refused.
double parse_number(std::string_view text);

/// The same for what counts things, where 10.000 could be ten thousand, and is refused too.
double parse_whole(std::string_view text);

/// The number that the text starts with, and what follows it, in lower case. Without one: NaN, and all of the text.
double number_in(std::string_view text);
std::string unit_in(std::string_view text);

/// A number, or a percentage.
double parse_fraction(std::string_view text);

/// In `unit`: a bare number, or a time such as 30d, 1.5 hours, 50 µs or 1h 30m.
double parse_time(std::string_view text, TimeUnit unit);

struct WrittenRate {
  double per_unit;
  bool as_mean_time;
};

/// Per `unit`: a bare number, 200/s, 1 per 30 days, or the mean time between events, as in 30 d.
WrittenRate parse_rate(std::string_view text, TimeUnit unit);

TimeUnit parse_time_unit(std::string_view text);

/// In bytes: a bare number, 200 B, 10 kB or 1 MiB.
double parse_size(std::string_view text);

/// In bytes a second: 1 Gbps, 100 Mbit/s or 125 MB/s.
double parse_bandwidth(std::string_view text);

}  // namespace pbftsim::io
