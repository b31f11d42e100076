// Where a CSV file's data begins.
#pragma once

#include <span>
#include <string>

#include "io/sheet/sheet.hpp"

namespace pbftsim::io {

/// So many rows are enough to judge a file's layout by.
inline constexpr std::size_t kRowsToLookAt = 200;

/// Makes the sheet one of a single column if its commas lie within its values. Throws InputError if they may or may
/// not, and `wanted`, the column that the user named, does not tell.
void settle_commas(Sheet& sheet, const std::string& wanted);

/// The index of the first row of data; the size if there is none.
std::size_t first_data_row(std::span<const SheetRow> rows);

}  // namespace pbftsim::io
