// Sentences with numbers in them, for the messages of the folders that have no formatting library.
#pragma once

#include <concepts>
#include <span>
#include <string>
#include <string_view>

namespace pbftsim {

/// `value` to so many significant digits, in any locale: 0.25, 1500, 3.2e9.
std::string rounded(double value, int digits = 3);

/// The number that `rounded` writes. It takes the noise off sums such as 0.1 + 0.2.
double to_digits(double value, int digits);

/// "a", "a and b", "a, b and c".
std::string listed(std::span<const std::string> items, std::string_view conjunction = "and");

namespace detail {
inline void append(std::string& out, std::string_view part) { out += part; }
inline void append(std::string& out, std::integral auto part) { out += std::to_string(part); }
inline void append(std::string& out, std::floating_point auto part) { out += rounded(part, 6); }
}  // namespace detail

/// Joins words and numbers.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string out;
  (detail::append(out, parts), ...);
  return out;
}

}  // namespace pbftsim
