// Which kind of log a table is, and what each of its columns is for.
#pragma once

#include "io/log/log_options.hpp"
#include "io/sheet/column_roles.hpp"

namespace pbftsim::io {

/// With a start, it is a log of incidents; without, a file of durations.
struct LogLayout {
  std::optional<TimeColumns> start{};  ///< With `event`, the time of each start and of each end.
  std::optional<TimeColumns> end{};
  std::optional<TimeColumns> duration{};
  const DataColumn* event = nullptr;  ///< Whether a row is a start or an end; or whether its duration has ended.
  const DataColumn* count = nullptr;
  const DataColumn* node = nullptr;
  const DataColumn* system = nullptr;  ///< If nodes are numbered anew within each of its values.
  DataColumns kinds{};                 ///< Those that may call a row planned.

  [[nodiscard]] DataColumns all() const;
  /// "'node' as the node, 'from' as the start and ...".
  [[nodiscard]] std::string description() const;
};

/// Throws InputError if a column could change the meaning and cannot be placed.
LogLayout layout_of_log(const DataTable& table, const LogOptions& options);

/// Whether a cell such as fault_start or up marks a start. None if it marks neither a start nor an end.
std::optional<bool> marks_start(std::string_view cell);

/// Whether this cell, under this title, calls its row a planned restart or maintenance.
bool marks_planned(std::string_view title, std::string_view cell);

}  // namespace pbftsim::io
