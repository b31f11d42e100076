#include "sim/control/transient.hpp"

#include <algorithm>
#include <cmath>

#include "sim/stats/intervals.hpp"

namespace pbftsim::sim {
namespace {

constexpr int kTrialRuns = 8;
constexpr int kBatchesPerRun = 16;
constexpr int kAllBatches = kTrialRuns * kBatchesPerRun;
constexpr double kFirstRoundShare = 0.1;

struct Round {
  std::vector<Observations> runs;
  double per_batch;
  double events;
  Batches sample{runs, kBatchesPerRun, false};  // A move leaves the batches where they are.

  [[nodiscard]] double trials() const { return sample.total(&Tally::trials); }
  [[nodiscard]] bool complete() const { return trials() == per_batch * kAllBatches; }
};

Round run_round(EventBudget& budget, std::optional<double> until, double per_batch, double most_events) {
  const double before = budget.spent();
  const Trials trials{until, static_cast<std::uint64_t>(per_batch), most_events / kTrialRuns};
  std::vector<Observations> runs = budget.run_trials(trials, kTrialRuns, kBatchesPerRun);
  return {std::move(runs), per_batch, budget.spent() - before};
}

/// The second round, or the first if that is good enough or nothing better can be had.
Round run_rounds(EventBudget& budget, std::optional<double> until, double first_per_batch, const TrialAim& aim,
                 const std::function<double(const Round&)>& growth) {
  Round first = run_round(budget, until, first_per_batch, kFirstRoundShare * aim.most_events);
  if (first.trials() == 0) return first;
  const double left = aim.most_events - first.events;
  // Short of the limit, since a round that is cut off has lost its longest trials.
  const double affordable = 0.7 * left / first.events * first.trials() / kAllBatches;
  const double per_batch =
      std::floor(std::min(affordable, first.complete() ? growth(first) * first.per_batch : first.per_batch));
  if (per_batch < 1 || (first.complete() && per_batch <= first.per_batch)) return first;
  return run_round(budget, until, per_batch, left);
}

}  // namespace

Estimate time_to_first_outage(EventBudget& budget, const TrialAim& aim) {
  const auto mean_of = [](const Round& round) { return round.sample.ratio(&Tally::up_time, &Tally::trials); };
  const Round round = run_rounds(budget, std::nullopt, 4, aim, [&](const Round& first) {
    const stats::Mean mean = mean_of(first);
    return 1.3 * std::pow(2 * mean.standard_error / mean.value / aim.goal, 2);
  });
  if (!round.complete()) return {round.trials() > 0 ? mean_of(round).value : kUnknown, Basis::rare};
  const stats::Mean mean = mean_of(round);
  return aim.levels.estimate(mean.value, Basis::measured, [&](double alpha) {
    const auto [low, high] = stats::positive_bounds(mean, alpha);
    return Interval{low, high};
  });
}

Estimate availability_at(EventBudget& budget, double time, const TrialAim& aim) {
  const auto ups = [](const Round& round) { return round.sample.total(&Tally::trials_up); };
  const auto fewer = [&](const Round& round) { return std::min(ups(round), round.trials() - ups(round)); };
  const Round round = run_rounds(budget, time, 32, aim, [&](const Round& first) {
    // With no outage in sight, look a good way further, but do not spend all on a bound.
    return fewer(first) == 0 ? 30 : 1.3 * 4 / (aim.goal * aim.goal) / fewer(first);
  });
  if (round.trials() == 0) return {kUnknown, Basis::unsettled};
  const double share = ups(round) / round.trials();
  if (!round.complete()) return {share, Basis::unsettled};
  return aim.levels.estimate(share, fewer(round) > 0 ? Basis::measured : Basis::rare, [&](double alpha) {
    const auto [low, high] = stats::binomial_bounds(ups(round), round.trials(), alpha);
    return Interval{low, high};
  });
}

}  // namespace pbftsim::sim
