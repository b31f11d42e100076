#include "sim/control/timeline.hpp"

#include <algorithm>

#include "model/blocks.hpp"
#include "sim/control/event_budget.hpp"
#include "sim/record/prepared.hpp"

namespace pbftsim::sim {

Timeline record_timeline(const Scenario& given, const SimulationSettings& settings, const Runner& runner) {
  constexpr double kEvents = 600;
  constexpr int kSnapshots = 400;
  const Scenario scenario = prepared(given, settings.transactions);
  const double for_blocks = std::min(12 * block_period(scenario) * most_events_per_time(scenario), 500 * kEvents);
  const double events = std::max(kEvents * work_per_transaction(scenario) / 2, for_blocks);
  const Replication replication{scenario, settings.seed, 0, 0, events / most_events_per_time(scenario), kSnapshots};
  const Observations run = runner.run({&replication, 1}, "", ignore_progress).front();
  Timeline timeline;
  double now = 0;
  for (const Tally& step : run.batches) {
    const double length = step.duration();
    timeline.push_back(
        {now, step.hot_time / length, step.warm_time / length, step.repair_time / length, step.queue_time / length});
    now += length;
  }
  return timeline;
}

}  // namespace pbftsim::sim
