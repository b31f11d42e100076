// Chooses rows by what some of their cells hold.
#pragma once

#include "io/sheet/data_table.hpp"

namespace pbftsim::io {

class RowFilter {
 public:
  /// Each condition is COLUMN=VALUE or COLUMN!=VALUE, in any letter case. Throws InputError, which names `option`.
  RowFilter(const DataTable& table, const std::vector<std::string>& conditions, std::string_view option);

  /// A row must have one of the values that are given for a column, and none that is ruled out.
  [[nodiscard]] bool passes(const SheetRow& row) const;
  [[nodiscard]] DataColumns columns() const;
  /// Some values of the first column that it looks at, for a message.
  [[nodiscard]] std::string examples(const DataTable& table) const;

 private:
  struct Condition {
    const DataColumn* column;
    std::vector<std::string> wanted;
    std::vector<std::string> unwanted;
  };

  std::vector<Condition> conditions_;
};

}  // namespace pbftsim::io
