#include "sim/pilot.hpp"

#include <algorithm>

#include "sim/stats/warmup.hpp"

namespace pbftsim::sim {
namespace {

constexpr int kPilotRuns = 4;
constexpr int kSteps = 256;
constexpr double kFirstEvents = 40'000;
constexpr double kMemoriesInPilot = 40;
constexpr double kMemoriesInWarmup = 6;  // e^-6 of the start is left.

/// The time that a node takes to come back. A run in which no node left cannot show it, and would look steady.
double recovery_time(const Scenario& scenario) {
  const Rates& rates = scenario.rates;
  if (pools_come_to_rest(scenario)) return 0;
  if (rates.failure.happens()) return rates.repair.mean() + rates.promotion.mean();
  return rates.demotion.happens() && scenario.cluster.spares() > 0 ? rates.promotion.mean() : 0;
}

double late_response_time(std::span<const Observations> runs) {
  double time = 0;
  double commits = 0;
  for (const Observations& run : runs) {
    for (const Tally& step : std::span(run.batches).subspan(kSteps / 2)) {
      time += step.response_time;
      commits += step.count(Event::consensus);
    }
  }
  return commits > 0 ? time / commits : 0;
}

Pilot read_time_scales(std::span<const Observations> runs, const Scenario& scenario, double horizon) {
  std::vector<double Tally::*> watched{&Tally::queue_time};
  if (!pools_come_to_rest(scenario))
    watched.insert(watched.end(), {&Tally::hot_time, &Tally::warm_time, &Tally::repair_time});

  const double step = horizon / kSteps;
  double transient = 0;
  double memory = recovery_time(scenario);
  for (const auto quantity : watched) {
    std::vector<std::vector<double>> series;
    for (const Observations& run : runs) {
      std::vector<double>& values = series.emplace_back();
      for (const Tally& tally : run.batches) values.push_back(tally.*quantity / tally.duration());
    }
    const std::size_t cut = stats::steps_to_discard(series);
    transient = std::max(transient, static_cast<double>(cut) * step);
    memory = std::max(memory, stats::correlation_steps(series, cut) * step);
  }
  memory = std::max(memory, step / 2);
  // An overloaded queue fills at once, but those who filled it waited less than all who come later.
  const double flush = 3 * late_response_time(runs);
  return {.settled = 3 * transient <= horizon && 2 * flush <= horizon && kMemoriesInPilot * memory <= horizon,
          .warmup = std::max(2 * transient, kMemoriesInWarmup * memory) + flush,
          .memory = memory,
          .horizon = horizon};
}

}  // namespace

Pilot run_pilot(Campaign& campaign, const Scenario& scenario, double most_events) {
  Plan plan{.replications = kPilotRuns,
            .warmup = 0,
            .horizon = campaign.time_for(std::min(kFirstEvents, most_events), kPilotRuns),
            .batches = kSteps};
  for (;;) {
    Pilot pilot = read_time_scales(campaign.run(plan, "finding the warm-up"), scenario, plan.horizon);
    pilot.settled = pilot.settled && !campaign.restless();
    if (pilot.settled) return pilot;

    plan.horizon = std::max(3 * plan.horizon, 1.5 * kMemoriesInPilot * pilot.memory);
    pilot.events_needed = campaign.spent() + campaign.cost(plan);
    if (pilot.events_needed > most_events || campaign.restless()) return pilot;
  }
}

}  // namespace pbftsim::sim
