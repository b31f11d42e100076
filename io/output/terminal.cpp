#include "io/output/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/encoding.hpp"

namespace pbftsim::io {
namespace {

std::string painted(const std::string& text, Tone tone, bool colour) {
  constexpr std::array kCodes{"", "32", "33", "31"};
  if (!colour || tone == Tone::plain || text.empty()) return text;
  return fmt::format("\x1B[{}m{}\x1B[0m", kCodes[static_cast<std::size_t>(tone)], text);
}

/// In characters, and not in bytes.
std::size_t width_of(const Cell& cell) {
  return std::ranges::count_if(cell.text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; });
}

/// A unit in brackets goes under its title, to keep the table narrow.
std::vector<std::vector<Cell>> heading_of(const Table& table) {
  std::vector<Cell> titles;
  std::vector<Cell> units;
  for (const Column& column : table.columns) {
    const std::size_t bracket = std::min(column.title.size(), column.title.find(" ("));
    titles.emplace_back(column.title.substr(0, bracket));
    units.emplace_back(std::string(trimmed(std::string_view(column.title).substr(bracket))));
  }
  if (std::ranges::all_of(units, [](const Cell& cell) { return cell.text.empty(); })) return {titles};
  return {titles, units};
}

std::string to_text(const Table& table, bool colour) {
  std::vector<std::vector<Cell>> rows = heading_of(table);
  const auto rule_at = std::ssize(rows);
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());

  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size() && !row[i].runs_on; ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::vector<Cell> rule;
  for (std::size_t i = 0; i < widths.size(); ++i)
    rule.emplace_back(std::string(rows.front()[i].text.empty() ? 0 : widths[i], '-'));
  rows.insert(rows.begin() + rule_at, rule);

  std::string out = table.caption.empty() ? "" : wrapped(table.caption) + "\n\n";
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(row[i].runs_on ? 0 : widths[i] - width_of(row[i]), ' ');
      const std::string cell = painted(row[i].text, row[i].tone, colour);
      line += (row[i].runs_on || table.columns[i].align == Align::left ? cell + padding : padding + cell) + "  ";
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
  for (const std::string& finding : summary.findings) out += "\n" + wrapped(finding) + "\n";
  for (const Table& table : summary.tables) out += "\n" + to_text(table, colour);
  if (!summary.notes.empty()) out += "\n";
  for (const std::string& note : summary.notes) out += wrapped(note, "  ") + "\n";
  if (!summary.to_paste.empty()) out += "\n" + summary.to_paste + "\n";
  return out;
}

}  // namespace pbftsim::io
