#include "io/text/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "io/text/encoding.hpp"

namespace pbftsim::io {
namespace {

struct UnitNames {
  double nanoseconds;
  std::string_view names;  ///< Each between spaces. Those of three letters or more may take an s.
};

constexpr std::array kUnitNames{
    UnitNames{nanoseconds_in(TimeUnit::ns), " ns nsec nanosecond "},
    UnitNames{nanoseconds_in(TimeUnit::us), " us usec microsecond "},
    UnitNames{nanoseconds_in(TimeUnit::ms), " ms msec millisecond "},
    UnitNames{nanoseconds_in(TimeUnit::s), " s sec second "},
    UnitNames{nanoseconds_in(TimeUnit::min), " min minute "},
    UnitNames{nanoseconds_in(TimeUnit::h), " h hr hrs hour "},
    UnitNames{nanoseconds_in(TimeUnit::d), " d day "},
    UnitNames{7 * nanoseconds_in(TimeUnit::d), " w wk week "},
    UnitNames{365 * nanoseconds_in(TimeUnit::d), " y yr yrs year "},
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Lower-case ASCII for the characters that word processors and keyboards put into quantities.
std::string plain(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kLookalikes{{
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u2009", " "},
      {"\u2212", "-"},
      {"\u00B5", "u"},
      {"\u03BC", "u"},
      {"\u2019", "'"},
      {"\t", " "},
  }};
  std::string out = lower_case(narrowed(std::string(text)));
  for (const auto& [from, to] : kLookalikes) {
    for (auto at = out.find(from); at != std::string::npos; at = out.find(from, at)) out.replace(at, from.size(), to);
  }
  return std::string(trimmed(out));
}

/// Whether the digits stand in threes between the separators, as in 12,345,678.
bool in_thousands(std::string_view digits, char separator) {
  const std::size_t lead = digits.find(separator);
  if (lead == 0 || lead > 3 || digits.front() == '0' || (digits.size() - lead) % 4 != 0) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i >= lead && (i - lead) % 4 == 0 ? digits[i] != separator : !is_digit(digits[i])) return false;
  }
  return true;
}

/// From digits with their separators to digits with a point at most.
std::string without_separators(std::string digits) {
  std::erase(digits, '_');
  std::size_t mark = digits.find_last_of(".,");
  if (mark != std::string::npos && digits.find(digits[mark]) != mark) mark = std::string::npos;
  if (mark != std::string::npos && digits[mark] == ',' && in_thousands(digits, ',')) {
    std::string whole = digits;
    std::erase(whole, ',');
    digits[mark] = '.';
    throw QuantityError(fmt::format("its comma is ambiguous: write {} or {}", whole, digits));
  }
  std::string whole = digits.substr(0, mark);
  if (const std::size_t first = whole.find_first_of(".,' "); first != std::string::npos) {
    const char separator = whole[first];
    if (!in_thousands(whole, separator)) throw NotANumber();
    std::erase(whole, separator);
  }
  return mark == std::string::npos ? whole : whole + "." + digits.substr(mark + 1);
}

struct Quantity {
  double number;
  std::string unit;  ///< Whatever follows the number.
};

Quantity split(std::string_view written) {
  const std::string text = plain(written);
  const bool negative = text.starts_with('-');
  const std::size_t start = negative || text.starts_with('+') ? 1 : 0;
  std::size_t end = std::min(text.size(), text.find_first_not_of("0123456789.,_' ", start));
  std::string number = without_separators(std::string(trimmed(std::string_view(text).substr(start, end - start))));
  if (end < text.size() && text[end] == 'e') {
    const std::size_t digits = end + (text[end + 1] == '-' || text[end + 1] == '+' ? 2 : 1);
    const std::size_t stop = std::min(text.size(), text.find_first_not_of("0123456789", digits));
    if (stop > digits) number += text.substr(end, stop - end);
    if (stop > digits) end = stop;
  }
  double value = 0;
  const auto [rest, error] = std::from_chars(number.data(), number.data() + number.size(), value);
  if (error != std::errc{} || rest != number.data() + number.size()) throw NotANumber();
  return {negative && value != 0 ? -value : value, std::string(trimmed(std::string_view(text).substr(end)))};
}

double nanoseconds_in_unit(std::string_view name) {
  const std::string_view singular = name.size() > 3 && name.ends_with('s') ? name.substr(0, name.size() - 1) : name;
  for (const auto& [nanoseconds, names] : kUnitNames) {
    const bool known = names.find(fmt::format(" {} ", singular)) != std::string_view::npos ||
                       names.find(fmt::format(" {} ", name)) != std::string_view::npos;
    if (known && name.find(' ') == std::string_view::npos) return nanoseconds;
  }
  if (name == "m") throw QuantityError("the unit m is ambiguous: write ms or min, or give months in days");
  if (singular == "month" || name == "mo")
    throw QuantityError("a month has no one length: give it in days, as in 30 d");
  throw QuantityError(fmt::format("'{}' is not a unit of time; use ns, us, ms, s, min, h, d, week or year", name));
}

/// Takes k, M, G, T or Ki, Mi, ... off the front of a unit in lower case.
double take_prefix(std::string_view& unit) {
  const std::size_t power = unit.empty() ? std::string_view::npos : std::string_view("kmgt").find(unit.front());
  if (power == std::string_view::npos) return 1;
  const bool binary = unit.substr(1).starts_with('i');
  unit.remove_prefix(binary ? 2 : 1);
  return std::pow(binary ? 1024 : 1000, power + 1);
}

}  // namespace

double parse_number(std::string_view text) {
  const auto [number, unit] = split(text);
  if (!unit.empty()) throw QuantityError("it must be a plain number, without a unit");
  return number;
}

double parse_fraction(std::string_view text) {
  const auto [number, unit] = split(text);
  if (unit != "%") return parse_number(text);
  // Moving the point, unlike dividing by 100, makes 99.9% the very same double as 0.999.
  const std::string digits = fmt::format("{:.14e}", number);
  const std::size_t e = digits.find('e');
  return parse_number(fmt::format("{}e{}", digits.substr(0, e), std::stoi(digits.substr(e + 1)) - 2));
}

double parse_time(std::string_view text, TimeUnit unit) {
  const auto [number, name] = split(text);
  if (name.empty()) return number;
  const double nanoseconds = nanoseconds_in_unit(name);
  return nanoseconds == nanoseconds_in(unit) ? number : number * nanoseconds / nanoseconds_in(unit);
}

WrittenRate parse_rate(std::string_view text, TimeUnit unit) {
  if (plain(text) == "never") return {0, false};
  const auto [number, name] = split(text);
  if (name.empty()) return {number, false};

  std::string_view span = name == "hz" || name == "tps" ? "/s" : std::string_view(name);
  const std::size_t per = span.starts_with('/') ? 1 : span.starts_with("per ") ? 4 : 0;
  if (per == 0) {
    const double mean = parse_time(text, unit);
    if (mean == 0) throw QuantityError("a mean time must be above 0; for an event that never happens, write 0");
    return {1 / mean, true};
  }
  span = trimmed(span.substr(per));
  const bool counted = !span.empty() && is_digit(span.front());
  const double length = parse_time(counted ? std::string(span) : fmt::format("1 {}", span), unit);
  if (span.empty() || length <= 0) throw QuantityError("it needs a time to divide by, as in 200/s");
  return {number / length, false};
}

TimeUnit parse_time_unit(std::string_view text) {
  const double nanoseconds = nanoseconds_in_unit(plain(text));
  for (const TimeUnit unit : kTimeUnits) {
    if (nanoseconds_in(unit) == nanoseconds) return unit;
  }
  throw QuantityError("it must be ns, us, ms, s, min, h or d");
}

double parse_size(std::string_view text) {
  const auto [number, name] = split(text);
  std::string_view unit = name;
  const double factor = take_prefix(unit);
  if (name.empty() || unit == "b" || unit == "byte" || unit == "bytes") return number * factor;
  throw QuantityError(fmt::format("'{}' is not a unit of size; use B, kB, MB, GB, KiB or MiB", name));
}

double parse_bandwidth(std::string_view text) {
  auto [number, name] = split(text);
  std::erase(name, ' ');
  std::string_view unit = name;
  number *= take_prefix(unit);
  if (unit == "bit/s" || unit == "bits/s" || unit == "bit") return number / 8;
  if (unit == "byte/s" || unit == "bytes/s") return number;
  if (unit != "bps" && unit != "b/s") throw QuantityError("it needs a unit of bandwidth, as in 1 Gbps or 125 MB/s");
  if (text.find("BPS") != std::string_view::npos)
    throw QuantityError("that could be bits or bytes; write Mbps or MB/s");
  return text.find('B') != std::string_view::npos ? number : number / 8;
}

}  // namespace pbftsim::io
