// The column of times in a CSV file, as release 0.1.0 gave it. Only programs written for that release use this.
#pragma once

#include <string>

#include "io/sheet/sheet.hpp"

namespace pbftsim::io {

struct SheetLayout {
  std::size_t column;
  std::string title;  ///< Empty without a header.
  int header_line;
  std::size_t width;   ///< No row may have more cells.
  bool other_numbers;  ///< Whether another column holds them too.
};

/// Moves the sheet past any title lines and the header. `wanted` is a column's title, its number from 1, or empty if
/// just one column can be meant. Throws InputError.
SheetLayout find_layout(Sheet& sheet, const std::string& wanted, bool timestamps);

}  // namespace pbftsim::io
