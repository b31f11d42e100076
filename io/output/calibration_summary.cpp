#include "io/output/calibration_summary.hpp"

#include <algorithm>

#include "io/output/numbers.hpp"
#include "model/text.hpp"

namespace pbftsim::io {

Summary summary_of(const Calibration& calibration, const Experiment& experiment) {
  const TimeUnit unit = experiment.scenario.time_unit;
  const std::string in_unit = text(" (", name_of(unit), ")");
  Table table{.columns = {{"hot nodes", Align::right},
                          {"first primary" + in_unit, Align::right},
                          {"mean" + in_unit, Align::right},
                          {"blocks (per s)", Align::right}}};
  std::string entries;
  for (const auto& [hot, first_primary, mean] : calibration) {
    table.rows.push_back({text(hot), show_exact(Metric::commit_time, first_primary),
                          show_exact(Metric::commit_time, mean), rounded(1 / mean / seconds_in(unit), 4)});
    entries += text(entries.empty() ? "" : ", ", hot, ": ", rounded(mean, 7), " ", name_of(unit));
  }
  const auto [fastest, slowest] = std::ranges::minmax(calibration, {}, &CommitTime::mean);
  const std::string least = show_time(fastest.mean, unit, 4);
  const std::string most = show_time(slowest.mean, unit, 4);
  return {
      .answer = text("With no fault, a block commits in ", least, least == most ? "" : " to " + most, " on average."),
      .tables = {table},
      .notes = {"The replicas are the first so many nodes, and the mean is over each of them as the primary. To use "
                "these times in place of the pbft section, put this under rates:"},
      .to_paste = text("consensus: {by_hot_nodes: {", entries, "}}")};
}

}  // namespace pbftsim::io
