#include "io/text/timestamp.hpp"

#include <chrono>

#include "io/text/encoding.hpp"
#include "io/text/quantity.hpp"

namespace pbftsim::io {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::size_t digits() const { return std::min(rest_.size(), rest_.find_first_not_of("0123456789")); }

  /// Takes one of these characters, if it comes next.
  bool take(std::string_view any) {
    const bool found = !done() && any.find(rest_.front()) != std::string_view::npos;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  bool take_word(std::string_view word) {
    const bool found = lower_case(rest_.substr(0, word.size())) == word;
    if (found) rest_.remove_prefix(word.size());
    return found;
  }

  /// One digit or more, and no more than `most_digits`.
  int whole(std::size_t most_digits, int highest) {
    const std::size_t count = std::min(digits(), most_digits);
    int value = 0;
    for (const char digit : rest_.substr(0, count)) value = 10 * value + (digit - '0');
    rest_.remove_prefix(count);
    if (count == 0 || value > highest) refuse();
    return value;
  }

  double seconds() {
    double value = whole(2, 60);
    if (!take(".,")) return value;
    for (double place = 0.1; digits() > 0; place /= 10) value += place * whole(1, 9);
    return value;
  }

  [[noreturn]] static void refuse() {
    throw QuantityError("that is no valid date or time; write it as 2026-03-01 08:15:30");
  }

 private:
  std::string_view rest_;
};

double time_of_day(Scanner& in) {
  double seconds = 3600.0 * in.whole(2, 24);
  if (!in.take(":")) Scanner::refuse();
  seconds += 60.0 * in.whole(2, 59);
  return in.take(":") ? seconds + in.seconds() : seconds;
}

/// In seconds east of UTC.
std::optional<double> zone_of(Scanner& in) {
  in.take(" ");
  const bool named = in.take("Zz") || in.take_word("utc") || in.take_word("gmt");
  const bool west = in.take("-");
  if (!west && !in.take("+")) return named ? std::optional(0.0) : std::nullopt;
  double offset = 3600.0 * in.whole(2, 14);
  if (in.take(":") || in.digits() > 0) offset += 60.0 * in.whole(2, 59);
  return west ? -offset : offset;
}

bool starts_with_day_or_month(Scanner in) {
  for (int part = 0; part < 2; ++part) {
    if (in.digits() == 0 || in.digits() > 2) return false;
    in.whole(2, 99);
    if (!in.take("/.-")) return false;
  }
  return in.digits() == 2 || in.digits() == 4;
}

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  namespace chrono = std::chrono;
  Scanner in(text);
  if (starts_with_day_or_month(in))
    throw QuantityError("its order of day and month is ambiguous; write dates as 2026-03-01");
  if (in.digits() != 4) return std::nullopt;
  const chrono::year year(in.whole(4, 9999));
  if (!in.take("-/")) return std::nullopt;
  const chrono::month month(in.whole(2, 12));
  if (!in.take("-/")) Scanner::refuse();
  const chrono::year_month_day date(year, month, chrono::day(in.whole(2, 31)));

  long double seconds = 86400.0L * chrono::sys_days(date).time_since_epoch().count();
  if (in.take("Tt ")) seconds += time_of_day(in);
  const std::optional<double> zone = zone_of(in);
  if (!date.ok() || !in.done()) Scanner::refuse();
  return Timestamp{seconds - zone.value_or(0), zone.has_value()};
}

std::optional<double> parse_clock_time(std::string_view text) {
  Scanner in(text);
  if (in.digits() == 0 || text.substr(in.digits(), 1) != ":") return std::nullopt;
  double seconds = 3600.0 * in.whole(6, 999'999);
  in.take(":");
  seconds += 60.0 * in.whole(2, 59);
  if (!in.take(":"))
    throw QuantityError("that could be hours and minutes, or minutes and seconds; write all three, as in 1:30:00");
  seconds += in.seconds();
  if (!in.done()) Scanner::refuse();
  return seconds;
}

}  // namespace pbftsim::io
