// CSV as spreadsheets and people save it, row by row.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pbftsim::io {

struct SheetRow {
  int line;
  std::vector<std::string> cells;  ///< Trimmed, and without their quotes. None at the end is empty.

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

/// It refers to the text, which must outlive it. A copy reads on from the same row.
class Sheet {
 public:
  static constexpr char kOneColumn = '\n';

  /// Finds the separator: a tab, a semicolon, a bar or a comma.
  Sheet(std::string_view text, std::string source);

  [[nodiscard]] char separator() const { return separator_; }
  void set_separator(char separator) { separator_ = separator; }

  /// Skips blank rows and comments, which start with #; but #N/A and #4101 are cells.
  /// Throws InputError for a quote that never ends.
  std::optional<SheetRow> next();
  /// The next rows, without moving on.
  [[nodiscard]] std::vector<SheetRow> peek(std::size_t count) const;

  [[nodiscard]] std::string place(int line) const;
  [[nodiscard]] const std::string& source() const { return source_; }

  /// What `next` has skipped so far.
  struct Skipped {
    int comments = 0;
    int blank_rows = 0;
    std::string last_comment{};  ///< Without its #.
  };
  [[nodiscard]] const Skipped& skipped() const { return skipped_; }

 private:
  std::string take_cell(int row_line);

  std::string_view rest_;
  std::string source_;
  char separator_ = kOneColumn;
  int line_ = 1;
  Skipped skipped_;
};

}  // namespace pbftsim::io
