// A ping file as rows of cells, whether it is CSV, a table in plain text or JSON.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pbftsim::io {

struct PingRow {
  std::string place;
  std::vector<std::string> cells;

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

struct PingRows {
  std::vector<PingRow> rows;
  std::vector<std::string> captions;  ///< What the file says about itself, which may name a unit.
};

/// Nested JSON becomes rows of from, to and time. `column` chooses among several tables, or several figures for a pair.
/// Throws InputError.
PingRows rows_of_pings(const std::string& contents, const std::string& source, const std::string& column);

/// A number, bare or with a unit of time.
bool is_ping_time(std::string_view cell);

}  // namespace pbftsim::io
