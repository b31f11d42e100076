#include "model/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace pbftsim {

std::string rounded(double value, int digits) {
  std::array<char, 40> buffer{};
  const auto write = [&](double number, int precision) {
    return std::to_chars(buffer.begin(), buffer.end(), number, std::chars_format::general, precision).ptr;
  };
  // Written twice, so that 1500 to two digits is 1500 and not 1.5e+03.
  std::from_chars(buffer.begin(), write(value, digits), value);
  std::string out(buffer.begin(), write(value, std::max(digits, 6)));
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
