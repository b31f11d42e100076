#include "model/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace pbftsim {

namespace {

std::string written(double value, int digits) {
  std::array<char, 40> buffer{};
  return {buffer.begin(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, digits).ptr};
}

}  // namespace

double to_digits(double value, int digits) {
  const std::string number = written(value, digits);
  std::from_chars(number.data(), number.data() + number.size(), value);
  return value;
}

std::string rounded(double value, int digits) {
  std::string out = written(to_digits(value, digits), std::max(digits, 6));  // 1500, and not 1.5e+03.
  if (const auto e = out.find('e'); e != std::string::npos) {
    out = out.substr(0, e + 1) + std::to_string(std::stoi(out.substr(e + 1)));
  }
  return out;
}

std::string listed(std::span<const std::string> items, std::string_view conjunction) {
  std::string out;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) out += i + 1 < items.size() ? ", " : text(" ", conjunction, " ");
    out += items[i];
  }
  return out;
}

}  // namespace pbftsim
