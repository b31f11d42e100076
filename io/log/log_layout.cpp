#include "io/log/log_layout.hpp"

#include <algorithm>

#include "io/sheet/titles.hpp"
#include "io/text/encoding.hpp"
#include "io/text/quantity.hpp"
#include "io/yaml/value.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

using Words = std::initializer_list<std::string_view>;

bool has_word(std::string_view phrase, Words wanted) {
  const std::vector<std::string> words = words_of(phrase);
  return std::ranges::find_first_of(words, wanted) != words.end();
}

/// As "host", "node_id" and "Server name" do, but not "nodes" or "machine type".
bool names_a(const DataColumn& column, const std::function<bool(const std::string&)>& is_noun) {
  std::vector<std::string> words = words_of(column.title);
  std::erase_if(words, [](const std::string& word) {
    return has_word(word, {"id", "name", "no", "num", "number", "affected", "failed"});
  });
  return words.size() == 1 && is_noun(words.front()) && !is_dated(column.content);
}

bool is_node_word(const std::string& word) { return word != "nodes" && says(word, Meaning::node); }
bool is_system_word(const std::string& word) {
  return has_word(word, {"system", "cluster", "network", "site", "region", "zone", "datacenter"});
}

class LayoutFinder {
 public:
  LayoutFinder(const DataTable& table, const LogOptions& options, const DataColumns& set_aside)
      : table_(table), options_(options), roles_(table, set_aside) {}

  LogLayout find() && {
    const auto times = [this](const std::string& name) {
      return name.empty() ? std::nullopt : std::optional(roles_.with_its_parts(table_.named(name)));
    };
    const auto column = [this](const std::string& name) { return name.empty() ? nullptr : &table_.named(name); };
    layout_ = {times(options_.start),  times(options_.end),    times(options_.duration),
               column(options_.event), column(options_.count), column(options_.node)};
    if (layout_.node == nullptr)
      layout_.node = only_one(unplaced([](const DataColumn& it) { return names_a(it, is_node_word); }),
                              "name the nodes", "--node");
    const bool of_durations = !layout_.start && !layout_.end && layout_.duration;
    if (!of_durations) find_moments();
    layout_.start ? finish_incidents() : finish_durations();
    return layout_;
  }

 private:
  template <class Test>
  [[nodiscard]] DataColumns unplaced(Test test, const DataColumns* among = nullptr) const {
    DataColumns columns = among != nullptr ? *among : roles_.columns();
    const DataColumns placed = layout_.all();
    std::erase_if(columns, [&](const DataColumn* it) { return std::ranges::count(placed, it) > 0 || !test(*it); });
    return columns;
  }
  template <class Test>
  [[nodiscard]] DataColumns unplaced_amounts(Test test) const {
    const DataColumns amounts = roles_.amounts();
    return unplaced(test, &amounts);
  }

  [[nodiscard]] const DataColumn* only_one(const DataColumns& columns, std::string_view role,
                                           std::string_view option) const {
    if (columns.size() > 1)
      fail(table_.place(),
           text("more than one column could ", role, "; give ", option, " with ", names_of(columns, "or")));
    return columns.empty() ? nullptr : columns.front();
  }

  template <class Test>
  [[nodiscard]] bool any_cell(const DataColumn& column, Test test) const {
    return std::ranges::any_of(table_.first_rows(), [&](const SheetRow& row) { return test(row.cell(column.index)); });
  }

  [[nodiscard]] bool marks_both_ends(const DataColumn& column) const {
    const auto marked = std::ranges::count_if(
        table_.first_rows(), [&](const SheetRow& row) { return marks_start(row.cell(column.index)).has_value(); });
    return 10 * marked >= 9 * std::ssize(table_.first_rows()) &&
           any_cell(column, [](auto cell) { return marks_start(cell).value_or(false); }) &&
           any_cell(column, [](auto cell) { return !marks_start(cell).value_or(true); });
  }

  /// Leaves the start unset for a file of durations.
  void find_moments() {
    const std::optional<TimeSpan> span = roles_.span();
    if (span && !layout_.start && (!layout_.end || layout_.end->main == span->end.main)) layout_.start = span->start;
    if (span && !layout_.end && !layout_.duration && layout_.start && layout_.start->name() == span->start.name())
      layout_.end = span->end;
    if (layout_.end && !layout_.start) fail(table_.place(), "--end needs the column of the starts too; give --start");
    if (layout_.end) return;
    const DataColumn* marks = layout_.event != nullptr
                                  ? (marks_both_ends(*layout_.event) ? layout_.event : nullptr)
                                  : only_one(unplaced([this](const DataColumn& it) { return marks_both_ends(it); }),
                                             "tell starts from ends", "--event");
    if (!layout_.start) layout_.start = sole_moment(marks != nullptr);
    if (!layout_.start || layout_.duration) return;
    if (const DataColumn* length =
            only_one(unplaced_amounts(looks_timed), "hold the incidents' lengths", "--duration")) {
      layout_.duration = roles_.with_its_parts(*length);
    } else {
      layout_.event = marks;
    }
  }

  [[nodiscard]] std::optional<TimeColumns> sole_moment(bool of_events) const {
    const std::vector<TimeColumns>& moments = roles_.moments();
    const auto is_a_life = [](const DataColumn& it) {
      return has_word(it.title, {"life", "lifetime", "uptime", "age", "ttf", "tbf", "mttf", "mtbf"});
    };
    if (options_.of_repairs || !unplaced_amounts(is_a_life).empty()) return std::nullopt;
    if (moments.size() > 1) {
      DataColumns columns;
      for (const TimeColumns& moment : moments) columns.push_back(moment.main);
      fail(table_.place(),
           text("it is not clear which of ", names_of(columns), " are the start and the end; give --start and --end"));
    }
    if (!moments.empty()) return moments.front();
    const auto is_a_moment = [=](const DataColumn& it) {
      return has_word(it.title, {"start", "started", "begin", "timestamp", "ts"}) || (of_events && !looks_untimed(it));
    };
    const DataColumn* number = only_one(unplaced_amounts(is_a_moment), "hold the times", "--start");
    return number != nullptr ? std::optional(roles_.with_its_parts(*number)) : std::nullopt;
  }

  void finish_incidents() {
    if (layout_.count != nullptr || options_.of_repairs)
      fail(table_.place(),
           "--count and --of are for a file of durations, but this is a log of incidents; give --duration alone to "
           "read it as one");
    if (layout_.end) layout_.event = nullptr;
    if (!layout_.end && !layout_.duration && layout_.event == nullptr) {
      refuse_unreadable("the ends or the lengths");
      const auto may_mark = [](const DataColumn& it) {
        return has_word(it.title, {"event", "status", "state", "action", "up", "down"});
      };
      if (const DataColumns marks = unplaced(may_mark); !marks.empty()) {
        fail(table_.place(),
             text("column ", marks.front()->name(),
                  " may tell starts from ends; write them as down and up, or give --ignore if each row is a failure"));
      }
    }
    const DataColumns systems = unplaced([](const DataColumn& it) { return names_a(it, is_system_word); });
    if (layout_.node != nullptr && !systems.empty()) layout_.system = systems.front();
    for (const DataColumn* column : roles_.columns()) {
      if (has_word(column->title, {"type", "kind", "category", "class", "impact", "severity", "event", "cause",
                                   "reason", "status", "planned", "scheduled"}))
        layout_.kinds.push_back(column);
    }
  }

  void finish_durations() {
    if (layout_.count == nullptr)
      layout_.count = only_one(
          unplaced_amounts([](const DataColumn& it) { return says(it.title, Meaning::count) && !it.title.empty(); }),
          "hold the counts", "--count");
    if (layout_.event == nullptr) layout_.event = column_of_outcomes();
    if (!layout_.duration) {
      DataColumns lengths = unplaced_amounts([](const DataColumn& /*it*/) { return true; });
      if (lengths.size() > 1) std::erase_if(lengths, [](const DataColumn* it) { return looks_untimed(*it); });
      if (lengths.size() > 1 && std::ranges::any_of(lengths, [](const DataColumn* it) { return looks_timed(*it); }))
        std::erase_if(lengths, [](const DataColumn* it) { return !looks_timed(*it); });
      const DataColumn* length = only_one(lengths, "hold the durations", "--duration");
      if (length == nullptr || !has_unit(*length)) refuse_unreadable("the durations");
      if (length == nullptr || says(length->title, Meaning::not_a_time))
        fail(table_.place(), "no column seems to hold times; give --duration, or --start and --end");
      layout_.duration = roles_.with_its_parts(*length);
    }
    const auto may_count = [this](const DataColumn& it) {
      return !looks_untimed(it) && !looks_timed(it) &&
             !any_cell(it, [](auto cell) { return number_in(cell) != std::floor(number_in(cell)); });
    };
    if (const DataColumns others = unplaced_amounts(may_count); !others.empty()) {
      fail(table_.place(), text("column ", others.front()->name(),
                                " may say whether each time has ended, or how many it stands for; name it with --event "
                                "or --count, or else with --ignore"));
    }
  }

  /// One with such a title comes before one that only holds such words.
  [[nodiscard]] const DataColumn* column_of_outcomes() const {
    const auto tells = [this](const DataColumn& it) {
      return any_cell(it, [&](auto cell) { return says_ended(it.title, cell).has_value(); }) && !has_unit(it);
    };
    const DataColumns titled = unplaced([&](const DataColumn& it) {
      return says(it.title, Meaning::status) && tells(it) && (it.content != Content::number || !looks_timed(it));
    });
    const auto has_outcomes = [&](const DataColumn& it) {
      return it.content == Content::text &&
             any_cell(it, [](auto cell) { return !says_ended("event", cell).value_or(true); });
    };
    return only_one(titled.empty() ? unplaced(has_outcomes) : titled, "say whether each time has ended", "--event");
  }

  void refuse_unreadable(std::string_view what) const {
    const DataColumns unreadable = roles_.unreadable_times();
    if (const DataColumns left = unplaced([](const DataColumn& /*it*/) { return true; }, &unreadable); !left.empty()) {
      fail(table_.place(),
           text("column ", left.front()->name(), " may hold ", what,
                ", in a form that cannot be read; write them as 90 min or 2026-03-01 08:15, or give --ignore"));
    }
  }

  const DataTable& table_;
  const LogOptions& options_;
  ColumnRoles roles_;
  LogLayout layout_;
};

}  // namespace

DataColumns LogLayout::all() const {
  DataColumns columns{event, count, node, system};
  std::erase(columns, nullptr);
  for (const std::optional<TimeColumns>* times : {&start, &end, &duration}) {
    if (*times) std::ranges::copy((*times)->all(), std::back_inserter(columns));
  }
  return columns;
}

std::string LogLayout::description() const {
  std::vector<std::string> phrases;
  if (node != nullptr && start) phrases.push_back(text(node->name(), " as the node"));
  if (start) phrases.push_back(text(start->name(), event != nullptr ? " as the time" : " as the start"));
  if (end) phrases.push_back(text(end->name(), " as the end"));
  if (duration && !end) phrases.push_back(text(duration->name(), " as the duration"));
  if (event != nullptr)
    phrases.push_back(text(event->name(), start ? " to tell starts from ends" : " to tell whether it had ended"));
  if (count != nullptr) phrases.push_back(text(count->name(), " as the count"));
  return listed(phrases);
}

LogLayout layout_of_log(const DataTable& table, const LogOptions& options) {
  DataColumns set_aside;
  for (const std::string& name : options.ignore) set_aside.push_back(&table.named(name));
  return LayoutFinder(table, options, set_aside).find();
}

std::optional<bool> marks_start(std::string_view cell) {
  const std::vector<std::string> words = words_of(cell);
  for (auto word = words.rbegin(); word != words.rend() && words.size() <= 3; ++word) {
    if (has_word(*word, {"firing", "fail", "failure", "fault", "crash", "crashed", "offline", "alert"})) return true;
    if (*word == "stopped" || *word == "started") {
      // Alone, these could be said of the node or of its fault.
      if (words.size() == 1 || says(words.front(), Meaning::node)) return std::nullopt;
    }
    if (has_word(*word, {"ok", "online", "repair", "recovery", "recover"}) || says(*word, Meaning::end)) return false;
    if (says(*word, Meaning::start)) return true;
  }
  return std::nullopt;
}

bool marks_planned(std::string_view title, std::string_view cell) {
  if (has_word(title, {"planned", "scheduled"}) && std::ranges::count(Words{"1", "true", "yes", "y"}, plain(cell)) > 0)
    return true;
  if (words_of(cell).size() > 3 || has_word(cell, {"not", "non", "un", "emergency", "unplanned", "unscheduled"}))
    return false;
  const bool a_restart =
      words_of(cell).size() == 1 && has_word(cell, {"restart"}) && has_word(title, {"type", "kind", "event"});
  return a_restart || has_word(cell, {"planned", "scheduled", "maintenance", "rejuvenation"});
}

}  // namespace pbftsim::io
