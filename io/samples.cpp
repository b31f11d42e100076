#include "io/samples.hpp"

#include <algorithm>
#include <cmath>

#include "io/document.hpp"
#include "io/encoding.hpp"
#include "io/quantity.hpp"
#include "io/sheet_layout.hpp"
#include "io/timestamp.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

/// From "duration (h)", "repair_minutes" or "Hours". None if the title names no unit.
std::optional<double> unit_in_title(const Sheet& sheet, const SheetLayout& layout, TimeUnit unit) {
  const std::string_view title = std::string_view(layout.title).substr(0, layout.title.find_last_not_of(")] ") + 1);
  const std::string_view word = title.substr(title.find_last_of(" _-([/") + 1);
  const bool bracketed = title.size() < layout.title.size();
  if (word.empty() || word.find_first_of("0123456789.,") != std::string_view::npos) return std::nullopt;
  if (word.size() == title.size() && (word == "y" || word == "w" || word == "d")) return std::nullopt;  // Mere letters.
  try {
    return parse_time(text("1 ", word), unit);
  } catch (const QuantityError& error) {
    const std::string lower = lower_case(word);
    if (lower != "m" && !lower.starts_with("month") && (!bracketed || lower == "utc")) return std::nullopt;
    fail(sheet.place(layout.header_line),
         text("the title is '", one_line(layout.title), "', but ", error.what(), "; give unit:"));
  }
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
  std::vector<long double> read() && {
    std::vector<long double> times;
    while (const auto row = sheet_.next()) {
      const std::string_view cell = row->cell(layout_.column);
      try {
        check(*row);
        times.push_back(time_in(std::string(cell)));
      } catch (const QuantityError& error) {
        fail(sheet_.place(row->line), text("the time is ", cell.empty() ? "empty" : text("'", shortened(cell), "'"),
                                           ", but ", shortened(error.what(), 200)));
      }
    }
    return times;
  }

 private:
  void check(const SheetRow& row) const {
    const std::string label = lower_case(row.cells.front());
    if (label == "total" || label == "sum" || label == "mean" || label == "average") {
      throw QuantityError("this row looks like a summary of the others; remove it");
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
    const bool bare = cell.find_last_of("0123456789.") + 1 == cell.size();
    const double time = bare ? parse_number(cell) * scale() : parse_time(cell, unit_);
    if ((time < 0 && !timestamps_) || std::abs(time) > 1e30) throw QuantityError("it must be from 0 to 1e30");
    return time;
  }

  /// Lets the rest of the column decide what 1,250 means.
  void settle_marks(std::string& cell) const {
    const std::size_t mark = cell.find_last_of(".,");
    if (mark == std::string::npos || cell.find_first_of(".,") != mark || !may_group(cell, mark)) return;
    if (cell[mark] == '.' && decimal_ == ',')
      throw QuantityError("other rows have decimal commas, so its point is ambiguous; remove it, or write a comma");
    if (cell[mark] == ',' && decimal_ == ',') cell[mark] = '.';
  }

  double scale() {
    if (!scale_)
      scale_ = source_.unit.empty() ? unit_in_title(sheet_, layout_, unit_).value_or(1)
                                    : parse_time("1 " + source_.unit, unit_);
    return *scale_;
  }

  Sheet sheet_;
  SheetLayout layout_;
  const SampleSource& source_;
  TimeUnit unit_;
  bool timestamps_;
  char decimal_ = decimal_mark(sheet_, layout_.column);
  std::optional<double> scale_;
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

Law parse_samples(Law::Kind kind, std::string_view csv, const SampleSource& source, TimeUnit unit) {
  const bool trace = kind == Law::Kind::trace;
  std::vector<long double> times = ColumnReader(csv, source, unit, trace).read();
  Law law = Law::measured(
      kind, trace ? trace_of(std::move(times), source, unit) : Samples{source, {times.begin(), times.end()}, 0});
  if (law.mean() < 1e-30) fail(source.file, "its times are all 0; an event needs a mean time above that");
  return law;
}

}  // namespace pbftsim::io
