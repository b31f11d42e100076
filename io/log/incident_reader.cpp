#include "io/log/incident_reader.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <tuple>

#include "io/log/time_watched.hpp"
#include "io/sheet/titles.hpp"
#include "io/text/encoding.hpp"
#include "io/yaml/value.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr long double kNever = INFINITY;
constexpr std::size_t kFewIncidents = 50;  // With fewer, the first and the last say little of the time watched.

bool is_still_open(std::string_view cell) {
  return cell.empty() || (cell.front() > '9' && says_ended("status", cell) == false) ||
         (content_of(cell) != Content::moment && means_missing(cell));
}

}  // namespace

IncidentReader::IncidentReader(const DataTable& table, const LogLayout& layout, const LogOptions& options)
    : table_(table),
      layout_(layout),
      options_(options),
      order_(layout.start->dated() ? date_order_of(table, options.dates, layout.all()) : DateOrder::unknown),
      starts_(reader_of(*layout.start, TimeReader::Wanted::moment)) {
  if (layout.end || layout.duration)
    ends_.emplace(layout.end ? reader_of(*layout.end, TimeReader::Wanted::moment)
                             : reader_of(*layout.duration, TimeReader::Wanted::duration));
  if (!options.planned.empty() && options.planned.front() != "none")
    planned_.emplace(table, options.planned, "--planned");
}

void IncidentReader::add(const SheetRow& row) {
  const long double time = starts_.read(row);
  Entry entry{node_of(row), time, time, is_planned(row), row.line};
  if (ends_) {
    entry.end = end_of(row, time);
  } else if (layout_.event != nullptr) {
    const std::string_view cell = row.cell(layout_.event->index);
    const std::optional<bool> starts = marks_start(cell);
    if (!starts && !entry.planned) {
      fail(table_.rows().place(row.line),
           text("column ", layout_.event->name(), " says '", shortened(cell),
                "', which is neither a start nor an end; write down or up, or leave such rows out with --where"));
    }
    if (starts) (*starts ? entry.end : entry.start) = *starts ? kNever : -kNever;
  }
  entries_.push_back(entry);
}

DataColumns IncidentReader::planning_columns() const {
  DataColumns columns = planned_ ? planned_->columns() : DataColumns{};
  for (const auto& [column, words] : planned_words_) {
    if (std::ranges::any_of(words, [](const auto& word) { return word.second; })) columns.push_back(column);
  }
  return columns;
}

void IncidentReader::finish(LogReading& reading) && {
  if (layout_.end && ends_->saw_dates() != starts_.saw_dates() &&
      std::ranges::any_of(entries_, [](const Entry& it) { return it.end != kNever; }))
    fail(table_.place(), "one of the start and the end has dates, and the other has none; write both alike");
  TimeWatched seen{kNever, -kNever};
  for (const Entry& entry : entries_) {
    for (const long double time : {entry.start, entry.end})
      seen = std::isfinite(time) ? TimeWatched{std::min(seen.from, time), std::max(seen.to, time)} : seen;
  }
  const TimeWatched watched = time_watched(options_, seen, starts_.saw_dates(), order_);
  const bool has_nodes = layout_.node != nullptr || options_.nodes.value_or(1) == 1;
  if (layout_.event != nullptr) pair_starts_with_ends();
  if (has_nodes && layout_.event == nullptr) check_open_ones();
  if (options_.nodes && *options_.nodes < nodes_.size())
    fail("usage", text("--nodes is ", *options_.nodes, ", but the log names ", nodes_.size(), " nodes"));

  fit::IncidentLog& log = reading.incidents.emplace(fit::IncidentLog{{},
                                                                     options_.nodes.value_or(nodes_.size()),
                                                                     static_cast<double>(watched.to - watched.from),
                                                                     ends_ || layout_.event != nullptr,
                                                                     has_nodes});
  fit::Spells lengths;
  for (const auto& [node, start, end, planned, line] : entries_) {
    log.incidents.push_back(
        {node, static_cast<double>(start - watched.from), static_cast<double>(end - watched.from), planned});
    if (log.has_ends && std::isfinite(end - start)) lengths.push_back({static_cast<double>(end - start)});
  }
  if (!lengths.empty()) reading.mean_incident = totals_of(lengths).time / totals_of(lengths).events;
  reading.notes.push_back(text(log.nodes, log.nodes == 1 ? " node was" : " nodes were", " watched ",
                               describe(watched, starts_.saw_dates(), options_.time_unit()), "."));
  add_notes(reading);
}

TimeReader IncidentReader::reader_of(const TimeColumns& columns, TimeReader::Wanted wanted) const {
  return {table_, columns, wanted, options_.time_unit(), options_.bare_unit(), order_};
}

std::size_t IncidentReader::node_of(const SheetRow& row) {
  const auto cell = [&](const DataColumn* column) {
    return column != nullptr ? lower_case(row.cell(column->index)) : "";
  };
  unnamed_ += layout_.node != nullptr && cell(layout_.node).empty() ? 1 : 0;
  return nodes_.try_emplace({cell(layout_.node), cell(layout_.system)}, nodes_.size()).first->second;
}

bool IncidentReader::is_planned(const SheetRow& row) {
  if (!options_.planned.empty()) return planned_ && planned_->passes(row);
  return std::ranges::any_of(layout_.kinds, [&](const DataColumn* column) {
    const std::string cell(row.cell(column->index));
    const auto [known, is_new] = planned_words_[column].try_emplace(cell);
    if (is_new) known->second = marks_planned(column->title, cell);
    if (known->second && first_planned_.empty())
      first_planned_ = text("column ", column->name(), " says '", shortened(cell), "'");
    return known->second;
  });
}

long double IncidentReader::end_of(const SheetRow& row, long double start) {
  const TimeColumns& columns = ends_->columns();
  if (is_still_open(row.cell((columns.rest.empty() ? columns.main : columns.rest.front())->index))) return kNever;
  const long double end = ends_->read(row) + (layout_.end ? 0 : start);
  if (end < start)
    fail(table_.rows().place(row.line),
         "this incident ends before it starts; mend it, or give both times their dates and zones");
  return end;
}

/// Which end goes with which of a node's open starts makes no difference to the time for which it is down.
void IncidentReader::pair_starts_with_ends() {
  const auto time_of = [](const Entry& it) { return it.start == -kNever ? it.end : it.start; };
  std::ranges::stable_sort(entries_, {},
                           [&](const Entry& it) { return std::tuple(it.node, time_of(it), it.start == -kNever); });
  std::vector<Entry> paired;
  std::deque<std::size_t> open;
  for (const Entry& entry : entries_) {
    const bool is_first = paired.empty() || paired.back().node != entry.node;
    if (is_first) open.clear();
    if (entry.start == -kNever && !open.empty()) {
      paired[open.front()].end = entry.end;
      open.pop_front();
      continue;
    }
    if (entry.start == -kNever && !is_first)
      fail(table_.rows().place(entry.line),
           "this is an end, but its node has no incident open; add the start, or remove the row");
    if (entry.end == kNever) open.push_back(paired.size());
    paired.push_back(entry);
  }
  entries_ = std::move(paired);
  check_open_ones();
}

/// An incident whose end was never entered would swallow all later ones of its node.
void IncidentReader::check_open_ones() {
  std::ranges::stable_sort(entries_, {}, [](const Entry& it) { return std::pair(it.node, it.start); });
  for (std::size_t i = 0; i + 1 < entries_.size(); ++i) {
    const Entry& next = entries_[i + 1];
    if (entries_[i].end != kNever || next.node != entries_[i].node || next.planned || next.end == kNever) continue;
    fail(table_.rows().place(entries_[i].line),
         text("this incident has no end, but a later one of its node has, at ", table_.rows().place(next.line),
              "; add the end, or remove the row"));
  }
}

void IncidentReader::add_notes(LogReading& reading) const {
  const auto planned = std::ranges::count_if(entries_, &Entry::planned);
  if (planned > 0) {
    reading.notes.push_back(text(
        planned, planned == 1 ? " incident counts" : " incidents count", " as planned, and not as a failure",
        first_planned_.empty() ? "." : text(", since ", first_planned_, "; --planned none counts all as failures.")));
  }
  const auto shares_a_name = [](const auto& a, const auto& b) { return a.first.first == b.first.first; };
  if (std::ranges::adjacent_find(nodes_, shares_a_name) != nodes_.end())
    reading.notes.push_back(text("Nodes of one name count apart where column ", layout_.system->name(), " differs."));
  if (starts_.unit_assumed() || (ends_ && ends_->unit_assumed()))
    reading.warnings.emplace_back("the log names no unit, so its numbers are taken in h; give --unit to be sure");
  if (layout_.node == nullptr) {
    reading.warnings.emplace_back(reading.incidents->has_nodes
                                      ? "no column names a node, so all incidents count as those of one service; give "
                                        "--node if one does, or --nodes for their number"
                                      : "no column names a node, so overlaps cannot be merged, and lives get only the "
                                        "exponential law; give --node if one does");
  } else if (!options_.nodes) {
    reading.warnings.push_back(
        text("only the ", nodes_.size(),
             " nodes in the log are counted; if others never failed, give --nodes, or lives come out too short"));
  }
  if (unnamed_ > 0) reading.warnings.push_back(text(unnamed_, " rows name no node, and count as those of one more"));
  if ((options_.to.empty() || (options_.from.empty() && starts_.saw_dates())) && entries_.size() < kFewIncidents)
    reading.warnings.emplace_back(
        "the time watched is taken from the incidents themselves, so lives come out too short; give --from and --to");
  if (!reading.incidents->has_ends)
    reading.warnings.emplace_back(
        "no column gives an end, so the log says nothing of repairs; give --end or --duration if one does");
}

fit::IncidentLog log_without_incidents(const LogOptions& options, const std::string& source) {
  if (options.to.empty() || !options.nodes || (options.from.empty() && date_form(options.to)))
    fail(source,
         "it has no incident; for a bound on the failure rate, say what was watched with --nodes, --from and --to");
  const TimeWatched watched = time_watched(options, {0, 0}, date_form(options.to).has_value(), DateOrder::unknown);
  return {{}, *options.nodes, static_cast<double>(watched.to - watched.from)};
}

}  // namespace pbftsim::io
