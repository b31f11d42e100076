#include "io/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/encoding.hpp"

namespace pbftsim::io {
namespace {

std::string painted(const std::string& text, Tone tone, bool colour) {
  constexpr std::array kCodes{"", "32", "33", "31"};
  if (!colour || tone == Tone::plain) return text;
  return fmt::format("\x1B[{}m{}\x1B[0m", kCodes[static_cast<std::size_t>(tone)], text);
}

std::string to_text(const Table& table, bool colour) {
  std::vector<std::vector<Cell>> rows{{}};
  for (const Column& column : table.columns) rows.front().emplace_back(column.title);
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());

  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& row : rows) {
    // A row that ends early lets its last cell run on.
    const std::size_t aligned = row.size() == widths.size() ? row.size() : row.size() - 1;
    for (std::size_t i = 0; i < aligned; ++i) widths[i] = std::max(widths[i], row[i].text.size());
  }
  std::vector<Cell> rule;
  rule.reserve(widths.size());
  for (const std::size_t width : widths) rule.emplace_back(std::string(width, '-'));
  rows.insert(rows.begin() + 1, rule);

  std::string out = table.caption.empty() ? "" : wrapped(table.caption) + "\n\n";
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], row[i].text.size()), ' ');
      const std::string cell = painted(row[i].text, row[i].tone, colour);
      line += (table.columns[i].align == Align::right ? padding + cell : cell + padding) + "  ";
    }
    out += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return out;
}

}  // namespace

std::string wrapped(std::string_view paragraph, std::string_view indent) {
  constexpr std::size_t kColumns = 100;
  std::string out;
  while (paragraph.size() > kColumns) {
    const std::size_t space = paragraph.rfind(' ', kColumns);
    if (space == std::string_view::npos || space == 0) break;
    out += fmt::format("{}\n{}", paragraph.substr(0, space), indent);
    paragraph.remove_prefix(space + 1);
  }
  return out.append(paragraph);
}

std::string to_text(const Summary& summary, bool colour) {
  std::string out = summary.title.empty() ? "" : one_line(summary.title) + "\n";
  out += painted(wrapped(summary.answer), summary.tone, colour) + "\n";
  for (const Table& table : summary.tables) out += "\n" + to_text(table, colour);
  if (!summary.notes.empty()) out += "\n";
  for (const std::string& note : summary.notes) out += wrapped(note, "  ") + "\n";
  return out;
}

}  // namespace pbftsim::io
