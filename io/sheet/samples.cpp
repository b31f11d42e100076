#include "io/sheet/samples.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "io/sheet/sheet_layout.hpp"
#include "io/text/encoding.hpp"
#include "io/text/quantity.hpp"
#include "io/text/timestamp.hpp"
#include "io/yaml/document.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

/// In lower case. A capital after a small letter starts a word, as in durationMs.
std::vector<std::string> words_of(std::string_view title) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < title.size(); ++i) {
    const char c = title[i];
    const bool capital = c >= 'A' && c <= 'Z';
    const bool letter = capital || (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80;
    if (!letter || (capital && i > 0 && title[i - 1] >= 'a' && title[i - 1] <= 'z')) words.emplace_back();
    if (letter) words.back() += lower_case({&c, 1});
  }
  std::erase(words, "");
  return words;
}

/// From "duration (h)", "repairMs" or "Days between failures". None if the title names no unit.
std::optional<double> unit_in_title(const Sheet& sheet, const SheetLayout& layout, TimeUnit unit) {
  std::vector<std::string> words = words_of(layout.title);
  std::ranges::reverse(words);
  for (const std::string& word : words) {
    // Elsewhere than at the end, "min" or "second" may be no unit; and a lone letter is a mere name.
    const bool at_end = &word == words.data() && (words.size() > 1 || word.size() > 1 || layout.title.size() > 1);
    if (!at_end && (word.size() < 4 || !word.ends_with('s'))) continue;
    try {
      return parse_time("1 " + word, unit);
    } catch (const QuantityError& error) {
      if (word != "m" && !word.starts_with("month")) continue;
      fail(sheet.place(layout.header_line),
           text("the title is '", shortened(layout.title), "', but ", error.what(), "; give unit:"));
    }
  }
  return std::nullopt;
}

/// Whether a mark stands before exactly three digits, where it could group thousands.
bool may_group(std::string_view cell, std::size_t mark) {
  const std::size_t digits = std::min(cell.size(), cell.find_first_not_of("0123456789", mark + 1)) - mark - 1;
  return digits == 3 && mark >= 1 && mark <= 3 && cell.front() != '0';
}

/// The decimal mark that the column's plain cases show, or 0.
char decimal_mark(Sheet sheet, std::size_t column) {
  while (const auto row = sheet.next()) {
    const std::string_view cell = row->cell(column);
    const std::size_t mark = cell.find_last_of(".,");
    if (mark != std::string_view::npos && cell.find(cell[mark]) == mark && !may_group(cell, mark)) return cell[mark];
  }
  return 0;
}

class ColumnReader {
 public:
  ColumnReader(std::string_view csv, const SampleSource& source, TimeUnit unit, bool timestamps)
      : sheet_(csv, source.file),
        layout_(find_layout(sheet_, source.column, timestamps)),
        source_(source),
        unit_(unit),
        timestamps_(timestamps) {}

  /// In long doubles, since a date has few digits left for its fraction of a second.
  std::vector<long double> read(std::vector<std::string>& warnings) && {
    std::vector<long double> times;
    int last_line = 0;
    while (const auto row = sheet_.next()) {
      last_line = row->line;
      const std::string_view cell = row->cell(layout_.column);
      try {
        check(*row);
        times.push_back(time_in(std::string(cell)));
      } catch (const QuantityError& error) {
        fail(sheet_.place(row->line), text("the time is ", cell.empty() ? "empty" : text("'", shortened(cell), "'"),
                                           ", but ", shortened(error.what(), 200)));
      }
    }
    timestamps_ ? check_order(times) : check_last_is_no_sum(times, last_line);
    if (unit_assumed_) {
      warnings.push_back(text(source_.file, " names no unit, so its numbers are taken in ", name_of(unit_),
                              ", the time_unit; give unit: to be sure"));
    }
    if (timestamps_ && layout_.other_numbers)
      warnings.push_back(text("each row of ", source_.file, " counts as one arrival, whatever its other columns say"));
    return times;
  }

 private:
  void check_last_is_no_sum(std::span<const long double> times, int line) const {
    const long double others = std::accumulate(times.begin(), times.end() - 1, 0.0L);
    if (times.size() < 4 || std::abs(times.back() - others) >= 1e-4 * others) return;
    fail(sheet_.place(line), "this time is the sum of all the others; remove it if it is a total, or else move it up");
  }

  /// Dates may come in any order. Other values that go up and down are more likely gaps, or times of day.
  void check_order(std::span<const long double> times) const {
    std::array<int, 2> steps{};
    std::array<long double, 2> longest{};
    for (std::size_t i = 1; i < times.size() && kind_ == 0; ++i) {
      if (times[i] == times[i - 1]) continue;
      const std::size_t way = times[i] > times[i - 1] ? 1 : 0;
      ++steps[way];
      longest[way] = std::max(longest[way], std::abs(times[i] - times[i - 1]));
    }
    if (longest[steps[1] >= steps[0] ? 0 : 1] <= (std::ranges::max(times) - std::ranges::min(times)) / 10) return;
    fail(source_.file,
         "these timestamps go up and down. If they are the gaps between arrivals, use law: empirical; if they "
         "pass midnight, add their dates; else sort them");
  }

  void check(const SheetRow& row) const {
    for (const std::string& word : words_of(timestamps_ ? "" : row.cells.front())) {
      if (word == "total" || word == "totals" || word == "subtotal" || word == "sum" || word == "mean" ||
          word == "average" || word == "median") {
        throw QuantityError("this row looks like a summary of the others; remove it");
      }
    }
    if (row.cell(layout_.column).empty()) throw QuantityError("each row needs one; fill it in, or remove the row");
    if (row.cells.size() > layout_.width) {
      throw QuantityError("the row has more cells than the others; put quotes round a cell that holds the separator");
    }
  }

  long double time_in(std::string cell) {
    const auto date = parse_timestamp(cell);
    if (date && !timestamps_) throw QuantityError("an empirical law needs durations, and not dates");
    const int kind = date ? 1 + static_cast<int>(date->zoned) : 0;
    if (kind_.value_or(kind) != kind)
      throw QuantityError("it is not written like those above; use numbers, dates, or dates with zones throughout");
    kind_ = kind;
    if (date) return date->seconds / seconds_in(unit_);
    if (const auto seconds = parse_clock_time(cell)) return *seconds / seconds_in(unit_);

    settle_marks(cell);
    if (cell.find(':') != std::string::npos)
      throw QuantityError("that is no time that pbftsim reads; write 90, 90 min, 1:30:00 or 2026-03-01 08:15");
    const bool bare = cell.find_last_of("0123456789.") + 1 == cell.size();
    const double time = bare ? scaled(parse_number(cell)) : parse_time(cell, unit_);
    if ((time < 0 && !timestamps_) || std::abs(time) > 1e30) throw QuantityError("it must be from 0 to 1e30");
    return time;
  }

  /// Lets the rest of the column decide what 1,250 means.
  void settle_marks(std::string& cell) const {
    const std::size_t mark = cell.find_last_of(".,");
    if (mark == std::string::npos || cell.find_first_of(".,") != mark || !may_group(cell, mark)) return;
    if (cell[mark] == '.' && decimal_ == ',')
      throw QuantityError("other rows have decimal commas, so its point is ambiguous; remove it, or write a comma");
    if (cell[mark] == '.' && decimal_ == 0 && sheet_.separator() == ';') {
      throw QuantityError(
          "beside semicolons its point could group thousands; remove it, or add a 0 at the end of a decimal");
    }
    if (cell[mark] == ',' && decimal_ == ',') cell[mark] = '.';
  }

  /// The first bare number settles the unit of all.
  double scaled(double number) {
    if (!scale_)
      scale_ = source_.unit.empty() ? unit_in_title(sheet_, layout_, unit_) : parse_time("1 " + source_.unit, unit_);
    if (!scale_ && timestamps_ && (number >= 1e9 || (number > 36'000 && number < 55'000))) {
      throw QuantityError(
          "that could be a Unix time or a spreadsheet's date; give unit:, such as s for the one and d for the other");
    }
    unit_assumed_ = unit_assumed_ || !scale_;
    scale_ = scale_.value_or(1);
    return number * *scale_;
  }

  Sheet sheet_;
  SheetLayout layout_;
  const SampleSource& source_;
  TimeUnit unit_;
  bool timestamps_;
  char decimal_ = decimal_mark(sheet_, layout_.column);
  std::optional<double> scale_;
  bool unit_assumed_ = false;
  std::optional<int> kind_;
};

/// Without a period, the loop closes with a gap of the mean length.
Samples trace_of(std::vector<long double> stamps, const SampleSource& source, TimeUnit unit) {
  std::ranges::sort(stamps);
  const long double span = stamps.back() - stamps.front();
  if (span == 0 && !source.period) fail(source.file, "a trace needs two different timestamps, or a period:");
  if (source.period && span >= *source.period) {
    fail(source.file, text("the timestamps span ", static_cast<double>(span), " ", name_of(unit),
                           ", which does not fit into the trace's period; raise that, or check unit:"));
  }
  Samples samples{source, {}, 0};
  for (std::size_t i = 1; i < stamps.size(); ++i)
    samples.times.push_back(static_cast<double>(stamps[i] - stamps[i - 1]));
  samples.times.push_back(static_cast<double>(source.period ? *source.period - span : span / (stamps.size() - 1)));
  // Periods are counted from 0, or for dates from a midnight.
  if (source.period)
    samples.lead = static_cast<double>(stamps.front() - std::floor(stamps.front() / *source.period) * *source.period);
  return samples;
}

}  // namespace

Law parse_samples(Law::Kind kind, std::string_view csv, const SampleSource& source, TimeUnit unit,
                  std::vector<std::string>& warnings) {
  const bool trace = kind == Law::Kind::trace;
  std::vector<long double> times = ColumnReader(csv, source, unit, trace).read(warnings);
  Law law = Law::measured(
      kind, trace ? trace_of(std::move(times), source, unit) : Samples{source, {times.begin(), times.end()}, 0});
  if (law.mean() < 1e-30) fail(source.file, "its times are all 0; an event needs a mean time above that");
  return law;
}

}  // namespace pbftsim::io
