#include "sim/screening_evaluator.hpp"

#include <algorithm>
#include <cmath>

#include "model/parameters.hpp"
#include "sim/campaign.hpp"
#include "sim/readings.hpp"
#include "sim/simulation_evaluator.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kWarmupShare = 0.12;
constexpr int kSections = 8;
constexpr double kEventsPerBatch = 250;
constexpr double kMostBatchesPerSection = 32;

Evaluation read(const Replication& replication, const Observations& run, bool variance_reduction) {
  const Sample sample({&run, 1}, kSections, variance_reduction);
  Evaluation evaluation{.run = RunSummary{.replications = 1,
                                          .horizon = replication.horizon,
                                          .warmup = replication.warmup,
                                          .events = static_cast<std::uint64_t>(run.all_events())}};
  for (const MetricInfo& row : kMetrics) {
    const Definition definition = definition_of(row.metric, replication.scenario);
    const double plain = sample.plain_ratio(definition.amount, definition.base);
    const double corrected = sample.ratio(definition.amount, definition.base).value;
    // On so short a run, a correction that large is a bad fit and not luck.
    const bool sound = std::abs(corrected - plain) < magnitude(row.metric, plain) / 2;
    evaluation.metrics.set(row.metric, {sound ? corrected : plain, Basis::unsettled});
  }
  return evaluation;
}

}  // namespace

std::vector<Evaluation> ScreeningEvaluator::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  const double events = settings_.max_events;
  const int batches =
      kSections * static_cast<int>(std::clamp(events / kEventsPerBatch / kSections, 1.0, kMostBatchesPerSection));
  std::vector<Evaluation> evaluations(batch.size());
  std::vector<Replication> replications;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (const auto fault = find_fault(batch[i])) {
      evaluations[i].refusal = fault->message;
      continue;
    }
    const double time = events / most_events_per_time(batch[i]);
    replications.push_back({batch[i], settings_.seed, stream_number(settings_.round, 0, 0), kWarmupShare * time,
                            (1 - kWarmupShare) * time, batches, events});
  }
  const std::vector<Observations> runs = runner_.run(replications, "simulating", progress);
  std::size_t next = 0;
  for (Evaluation& evaluation : evaluations) {
    if (evaluation.refusal) continue;
    evaluation = read(replications[next], runs[next], settings_.variance_reduction);
    ++next;
  }
  return evaluations;
}

std::unique_ptr<Evaluator> evaluator_for(const Effort& effort, SimulationSettings settings, const Runner& runner) {
  settings.max_events = effort.events;
  settings.round = effort.round;
  settings.horizon = settings.warmup = std::nullopt;
  settings.replications = std::nullopt;
  if (effort.intervals) return std::make_unique<SimulationEvaluator>(settings, runner);
  return std::make_unique<ScreeningEvaluator>(settings, runner);
}

}  // namespace pbftsim::sim
