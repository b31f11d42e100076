// Numbers, times and rates as people write them, in any locale.
#pragma once

#include <stdexcept>
#include <string_view>

#include "model/time_unit.hpp"

namespace pbftsim::io {

/// The message completes "the value is '...', but ...". The caller knows the place.
struct QuantityError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct NotANumber : QuantityError {
  NotANumber() : QuantityError("that is not a number") {}
};

/// 15, 015, 0.5, 0,5, 1e-3, 1_000, 1 000. What could be read in two ways, such as 1,000, is refused.
double parse_number(std::string_view text);

/// A number, or a percentage.
double parse_fraction(std::string_view text);

/// In `unit`: a bare number, or a time such as 30d, 1.5 hours or 50 µs.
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
