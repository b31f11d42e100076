#include "io/sheet/sheet_layout.hpp"

#include <algorithm>
#include <span>

#include "io/text/encoding.hpp"
#include "io/yaml/document.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kRowsToLookAt = 200;

using SheetRows = std::span<const SheetRow>;

/// Or is meant as one: a mistake in it is reported later, with its line.
bool is_value(std::string_view cell) {
  const std::size_t digit = cell.find_first_not_of("+-.,");
  if (digit == std::string_view::npos || cell[digit] < '0' || cell[digit] > '9') return false;
  return std::ranges::count_if(cell, [](char c) { return c >= 'A'; }) <= std::ssize(std::string_view("milliseconds"));
}

bool is_date(std::string_view cell) {
  return is_value(cell) &&
         std::ranges::any_of(std::string_view("-/. "), [=](char mark) { return std::ranges::count(cell, mark) >= 2; });
}

bool all_digits(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789") == std::string_view::npos;
}

std::size_t width_of(SheetRows rows) {
  return std::ranges::max_element(rows, {}, [](const SheetRow& row) { return row.cells.size(); })->cells.size();
}

/// Those that hold a value in most of the later rows.
std::vector<std::size_t> columns_of_values(SheetRows rows) {
  rows = rows.subspan(std::min(rows.size() / 2, std::size_t{3}));
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < width_of(rows); ++k) {
    const auto values = std::ranges::count_if(rows, [k](const SheetRow& row) { return is_value(row.cell(k)); });
    if (2 * values > std::ssize(rows) || is_value(rows.back().cell(k))) columns.push_back(k);
  }
  return columns;
}

/// The first row with values in more than half of those columns, and with no word in one.
std::size_t first_data_row(SheetRows rows, std::span<const std::size_t> columns) {
  return std::ranges::find_if(
             rows,
             [&](const SheetRow& row) {
               const auto values = std::ranges::count_if(columns, [&](std::size_t k) { return is_value(row.cell(k)); });
               return 2 * values > std::ssize(columns) ||
                      (values > 0 && row.cells.size() >= width_of(rows) && is_value(row.cell(columns.front())));
             }) -
         rows.begin();
}

/// Rows such as 1,5 may be one number or two.
void settle_commas(Sheet& sheet, const std::string& wanted) {
  const std::vector<SheetRow> all = sheet.peek(kRowsToLookAt);
  const auto data = std::ranges::find_if(all, [](const SheetRow& row) { return is_value(row.cell(0)); });
  const SheetRows rows(data, all.end());
  const auto could_be_one = [](const SheetRow& row) {
    return row.cells.size() == 1 ||
           (row.cells.size() == 2 && row.cell(0).find('.') == std::string_view::npos && all_digits(row.cell(1)));
  };
  if (rows.empty() || width_of(rows) == 1 || !std::ranges::all_of(rows, could_be_one)) return;
  const std::size_t titles = data == all.begin() ? 0 : std::prev(data)->cells.size();
  if (titles > 1 || wanted == "2") return;

  const bool counting = rows.size() > 2 && rows[0].cell(0) == "1" && rows[1].cell(0) == "2" && rows[2].cell(0) == "3";
  const bool some_whole = std::ranges::any_of(rows, [](const SheetRow& row) { return row.cells.size() == 1; });
  if (!some_whole && wanted.empty() && (titles == 0 || counting)) {
    fail(sheet.place(data->line), text("'", one_line(data->cell(0)), ",", data->cell(1),
                                       "' could be one number with a decimal comma, or two columns; give column: 1 for "
                                       "the first reading, or column: 2 for the second"));
  }
  sheet.set_separator(Sheet::kOneColumn);
}

std::string name_of_column(const SheetRow& header, std::size_t k) {
  return header.cell(k).empty() ? text(k + 1) : text("'", one_line(header.cell(k)), "'");
}

std::size_t wanted_column(const Sheet& sheet, const SheetRow& header, const std::string& wanted, std::size_t width) {
  std::vector<std::size_t> matches;
  std::vector<std::string> names;
  for (const bool with_unit : {true, false}) {
    for (std::size_t k = 0; k < width; ++k) {
      const std::string_view title = header.cell(k);
      if (normalized_key(with_unit ? title : title.substr(0, title.find_first_of("(["))) == normalized_key(wanted))
        matches.push_back(k);
      if (with_unit) names.push_back(name_of_column(header, k));
    }
    if (matches.size() == 1) return matches.front();
    if (!matches.empty())
      fail(sheet.place(header.line),
           text("two columns have the title '", one_line(wanted), "'; give the column's number"));
  }
  if (all_digits(wanted) && wanted.size() < 6 && std::stoul(wanted) - 1 < width) return std::stoul(wanted) - 1;
  fail(sheet.place(header.line), text("there is no column '", one_line(wanted), "'; use ", listed(names, "or")));
}

std::size_t only_column(const Sheet& sheet, const SheetRow& header, const SheetRow& example,
                        std::vector<std::size_t> columns, bool timestamps) {
  const auto unsuited = [&](std::size_t k) { return is_date(example.cell(k)) != timestamps; };
  if (!std::ranges::all_of(columns, unsuited)) std::erase_if(columns, unsuited);
  if (columns.size() == 1) return columns.front();
  std::vector<std::string> names;
  for (const std::size_t k : columns) names.push_back(name_of_column(header, k));
  fail(sheet.place(header.line),
       text("more than one column could hold the times; give column: with ", listed(names, "or")));
}

}  // namespace

SheetLayout find_layout(Sheet& sheet, const std::string& wanted, bool timestamps) {
  if (sheet.separator() == ',') settle_commas(sheet, wanted);
  const std::vector<SheetRow> rows = sheet.peek(kRowsToLookAt);
  const std::vector<std::size_t> columns = rows.empty() ? std::vector<std::size_t>{} : columns_of_values(rows);
  const std::size_t first = first_data_row(rows, columns);
  if (first == rows.size()) fail(sheet.place(1), "this file holds no times; it needs a column of numbers or dates");

  const SheetRow header = first > 0 ? rows[first - 1] : SheetRow{rows.front().line, {}};
  const std::size_t width = std::max(header.cells.size(), header.cells.size() > 1 ? 0 : width_of(rows));
  const std::size_t column = wanted.empty()
                                 ? only_column(sheet, header, rows[first], columns, timestamps)
                                 : wanted_column(sheet, header, wanted, std::max(width, rows[first].cells.size()));
  for (std::size_t i = 0; i < first; ++i) {
    const std::string word = lower_case(rows[i].cell(column));
    const bool gap = word == "n/a" || word == "na" || word == "nan" || word == "null" || word == "-";
    const bool values = std::ranges::any_of(columns, [&](std::size_t k) { return is_value(rows[i].cell(k)); });
    // A title line above a header may hold a date, but a header holds a title for each column, and no value.
    const bool last = i + 1 == first;
    if (gap || (last && values) || (last && i > 0 && word.empty() && !rows[i - 1].cell(column).empty())) {
      fail(sheet.place(rows[i].line), "this row is neither a header nor a full row of values; mend or remove it");
    }
    sheet.next();
  }
  return {column, std::string(header.cell(column)), header.line, std::max(width, rows[first].cells.size()),
          columns.size() > 1};
}

}  // namespace pbftsim::io
