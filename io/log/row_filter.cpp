#include "io/log/row_filter.hpp"

#include <algorithm>

#include "io/text/encoding.hpp"
#include "io/yaml/value.hpp"
#include "model/text.hpp"

namespace pbftsim::io {

RowFilter::RowFilter(const DataTable& table, const std::vector<std::string>& conditions, std::string_view option) {
  for (const std::string& written : conditions) {
    const std::size_t equals = written.find('=');
    if (equals == std::string::npos || equals == 0)
      fail("usage", text(option, " is '", shortened(written), "', but must be COLUMN=VALUE or COLUMN!=VALUE"));
    const bool negated = written[equals - 1] == '!';
    const DataColumn& column = table.named(written.substr(0, equals - (negated ? 1 : 0)));
    auto condition = std::ranges::find(conditions_, &column, &Condition::column);
    if (condition == conditions_.end()) condition = conditions_.insert(condition, {&column, {}, {}});
    (negated ? condition->unwanted : condition->wanted).push_back(plain(written.substr(equals + 1)));
  }
}

bool RowFilter::passes(const SheetRow& row) const {
  return std::ranges::all_of(conditions_, [&](const Condition& condition) {
    const std::string cell = plain(row.cell(condition.column->index));
    return (condition.wanted.empty() || std::ranges::count(condition.wanted, cell) > 0) &&
           std::ranges::count(condition.unwanted, cell) == 0;
  });
}

DataColumns RowFilter::columns() const {
  DataColumns all;
  for (const Condition& condition : conditions_) all.push_back(condition.column);
  return all;
}

std::string RowFilter::examples(const DataTable& table) const {
  constexpr std::size_t kMostShown = 8;
  const DataColumn& column = *conditions_.front().column;
  std::vector<std::string> values;
  Sheet sheet = table.rows();
  for (std::optional<SheetRow> row; values.size() < kMostShown && (row = sheet.next());) {
    const std::string value = text("'", shortened(row->cell(column.index), 30), "'");
    if (std::ranges::count(values, value) == 0) values.push_back(value);
  }
  return text("column ", column.name(), " holds values such as ", listed(values));
}

}  // namespace pbftsim::io
