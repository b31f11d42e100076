// The unit of an experiment's bare numbers and of its results.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace pbftsim {

enum class TimeUnit { ns, us, ms, s, min, h, d };

inline constexpr std::array kTimeUnits{TimeUnit::ns,  TimeUnit::us, TimeUnit::ms, TimeUnit::s,
                                       TimeUnit::min, TimeUnit::h,  TimeUnit::d};

constexpr std::string_view name_of(TimeUnit unit) {
  constexpr std::array<std::string_view, kTimeUnits.size()> kNames{"ns", "us", "ms", "s", "min", "h", "d"};
  return kNames[static_cast<std::size_t>(unit)];
}

/// Whole numbers, so that converting between units rounds once at most.
constexpr double nanoseconds_in(TimeUnit unit) {
  constexpr std::array kNanoseconds{1.0, 1e3, 1e6, 1e9, 60e9, 3600e9, 86400e9};
  return kNanoseconds[static_cast<std::size_t>(unit)];
}

constexpr double seconds_in(TimeUnit unit) { return nanoseconds_in(unit) / 1e9; }

}  // namespace pbftsim
