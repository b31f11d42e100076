// Reads the rows of a log of incidents.
#pragma once

#include <map>

#include "io/log/log_layout.hpp"
#include "io/log/log_reading.hpp"
#include "io/log/row_filter.hpp"

namespace pbftsim::io {

/// All that fails throws InputError, with the line.
class IncidentReader {
 public:
  IncidentReader(const DataTable& table, const LogLayout& layout, const LogOptions& options);

  void add(const SheetRow& row);
  /// Those that have called a row planned so far.
  [[nodiscard]] DataColumns planning_columns() const;
  /// Sets the incidents, and adds what there is to say of them.
  void finish(LogReading& reading) &&;

 private:
  struct Entry {
    std::size_t node;
    long double start;  ///< As in fit::Incident, but on the file's own clock.
    long double end;
    bool planned;
    int line;
  };

  [[nodiscard]] TimeReader reader_of(const TimeColumns& columns, TimeReader::Wanted wanted) const;
  std::size_t node_of(const SheetRow& row);
  bool is_planned(const SheetRow& row);
  long double end_of(const SheetRow& row, long double start);
  void pair_starts_with_ends();
  void check_open_ones();
  void add_notes(LogReading& reading) const;

  const DataTable& table_;
  const LogLayout& layout_;
  const LogOptions& options_;
  DateOrder order_;
  TimeReader starts_;
  std::optional<TimeReader> ends_;  ///< Or the lengths.
  std::optional<RowFilter> planned_;
  std::vector<Entry> entries_;
  std::map<std::pair<std::string, std::string>, std::size_t> nodes_;  ///< By name and system.
  std::map<const DataColumn*, std::map<std::string, bool>> planned_words_;
  std::string first_planned_;
  std::size_t unnamed_ = 0;
};

/// For a log with no row. Its options must say how many nodes were watched, and for how long.
fit::IncidentLog log_without_incidents(const LogOptions& options, const std::string& source);

}  // namespace pbftsim::io
