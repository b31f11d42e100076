#include "io/sheet/sheet_layout.hpp"

#include <algorithm>

#include "io/sheet/column_choice.hpp"

namespace pbftsim::io {

SheetLayout find_layout(Sheet& sheet, const std::string& wanted, bool timestamps) {
  const DataTable table(sheet, wanted);
  std::vector<std::string> warnings;
  const DataColumn& column =
      *(timestamps ? choose_timestamps : choose_durations)(table, {.column = wanted}, warnings).value.main;
  sheet = table.rows();
  return {column.index, column.title, table.header_line(), table.columns().size(),
          std::ranges::count_if(table.columns(), is_value, &DataColumn::content) > 1};
}

}  // namespace pbftsim::io
