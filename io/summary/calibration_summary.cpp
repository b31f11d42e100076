#include "io/summary/calibration_summary.hpp"

#include <algorithm>

#include "io/output/numbers.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

class CalibrationTables {
 public:
  CalibrationTables(const Calibration& calibration, TimeUnit unit)
      : calibration_(calibration), unit_(unit), shown_(unit_to_suit(calibration.back().mean_over_sets, unit)) {}

  [[nodiscard]] Table of_blocks() const {
    Table table{text("The time of a block, in ", name_of(shown_), ":"), columns()};
    table.columns.push_back({"blocks (per s)", Align::right});
    for (const CommitTime& time : calibration_) {
      table.rows.push_back(row(time, time));
      table.rows.back().emplace_back(rounded(1 / time.mean_over_sets / seconds_in(unit_), 4));
    }
    return table;
  }

  [[nodiscard]] Table of_clients() const {
    Table table{text("From a client's request to its last needed reply, in ", name_of(shown_), ":"), columns()};
    table.columns.push_back({"client at"});
    for (const CommitTime& time : calibration_) {
      for (const ClientLatency& client : time.clients) {
        table.rows.push_back(row(time, client));
        table.rows.back().emplace_back(client.site);
      }
    }
    return table;
  }

 private:
  static std::vector<Column> columns() {
    return {{"hot nodes", Align::right},
            {"mean", Align::right},
            {"worst", Align::right},
            {"first set", Align::right},
            {"first primary", Align::right}};
  }

  template <class Times>
  [[nodiscard]] std::vector<Cell> row(const CommitTime& size, const Times& times) const {
    const auto show = [&](double time, bool sampled) {
      return text(sampled ? "~" : "",
                  show_exact(Metric::commit_time, time * seconds_in(unit_) / seconds_in(shown_), 4));
    };
    return {text(size.hot_nodes), show(times.mean_over_sets, size.sampled), show(times.worst, size.sampled),
            show(times.mean, false), show(times.first_primary, false)};
  }

  const Calibration& calibration_;
  TimeUnit unit_;
  TimeUnit shown_;
};

}  // namespace

Summary summary_of(const Calibration& calibration, const Experiment& experiment) {
  const TimeUnit unit = experiment.scenario.time_unit;
  const TimeUnit pasted = unit_to_suit(calibration.back().mean_over_sets, unit);
  std::string entries;
  for (const CommitTime& time : calibration) {
    entries += text(entries.empty() ? "" : ", ", time.hot_nodes, ": ",
                    rounded(time.mean_over_sets * seconds_in(unit) / seconds_in(pasted), 7), " ", name_of(pasted));
  }
  const auto [fastest, slowest] = std::ranges::minmax(calibration, {}, &CommitTime::mean_over_sets);
  const std::string least = show_time(fastest.mean_over_sets, unit, 4);
  const std::string most = show_time(slowest.mean_over_sets, unit, 4);
  const bool sampled = std::ranges::any_of(calibration, &CommitTime::sampled);
  const CalibrationTables tables(calibration, unit);
  Summary summary{
      .answer = text("With no fault, a block commits in ", least, least == most ? "" : " to " + most, " on average."),
      .tables = {tables.of_blocks()},
      .notes = {text("Hot nodes are those that are running and vote. The mean and the worst are taken over which nodes "
                     "those are, and over which is the primary",
                     sampled ? "; a ~ marks those of a random sample" : "",
                     ". 'First set' is the mean if the nodes that are missing are the last ones, and 'first primary' "
                     "is the time if node 0 leads then.")},
      .to_paste = text("  consensus: {by_hot_nodes: {", entries, "}}")};
  if (!calibration.back().clients.empty()) summary.tables.push_back(tables.of_clients());
  return summary;
}

}  // namespace pbftsim::io
