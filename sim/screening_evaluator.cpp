#include "sim/screening_evaluator.hpp"

#include <algorithm>
#include <cmath>

#include "model/faults.hpp"
#include "model/periods.hpp"
#include "sim/control/event_budget.hpp"
#include "sim/estimate/metric_ratios.hpp"
#include "sim/simulation_evaluator.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kRoughWarmupShare = 0.12;
constexpr int kSections = 8;
constexpr double kEventsPerBatch = 250;
constexpr double kMostBatchesPerSection = 32;

double rough_value(Metric metric, const Scenario& scenario, const Batches& sample) {
  for (const auto& [percentile, share] : kPercentiles) {
    if (metric == percentile) return sample.responses().percentile(share);
  }
  const Definition definition = definition_of(metric, scenario);
  const double plain = sample.plain_ratio(definition.amount, definition.base);
  const double corrected = sample.ratio(definition.amount, definition.base).value;
  // On so short a run, a correction that large is a bad fit and not luck.
  return std::abs(corrected - plain) < magnitude(metric, plain) / 2 ? corrected : plain;
}

void add_long_run(Evaluation& evaluation, const Replication& replication, const Observations& run,
                  const Assignment& assignment) {
  // Batches that are parts of a period differ by far more than luck, and the controls cannot be fitted to them.
  const Batches sample({&run, 1}, kSections,
                       assignment.settings.variance_reduction && !period_of(replication.scenario));
  evaluation.run = {1,
                    replication.horizon,
                    replication.warmup,
                    static_cast<std::uint64_t>(run.total().all_events()),
                    false,
                    static_cast<std::uint64_t>(run.total().messages)};
  for (const Metric metric : assignment.questions.metrics) {
    if (info(metric).topic == Topic::first_outage) continue;
    evaluation.metrics.set(metric, {rough_value(metric, replication.scenario, sample), Basis::unsettled});
  }
}

/// If no outage came, the time that was simulated stands in, as the least that it could be.
void add_first_outage(Evaluation& evaluation, const Observations& run) {
  const Tally& tally = run.batches.front();
  evaluation.metrics.set(Metric::mean_time_to_first_outage,
                         {tally.up_time / std::max(1.0, tally.trials), Basis::unsettled});
  evaluation.run->events += static_cast<std::uint64_t>(tally.all_events());
}

}  // namespace

std::vector<Evaluation> ScreeningEvaluator::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  const SimulationSettings& settings = assignment_.settings;
  const bool with_trials = assignment_.questions.asks(Topic::first_outage);
  const double events = settings.max_events / (with_trials ? 2 : 1);
  const int batches =
      kSections * static_cast<int>(std::clamp(events / kEventsPerBatch / kSections, 1.0, kMostBatchesPerSection));
  std::vector<Evaluation> evaluations(batch.size());
  std::vector<Replication> replications;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (const auto fault = find_fault(batch[i])) {
      evaluations[i].refusal = fault->message;
      continue;
    }
    const Scenario scenario = prepared(batch[i], transactions_);
    const double time = events / most_events_per_time(scenario);
    const double period = period_of(scenario).value_or(0);
    const double horizon = (1 - kRoughWarmupShare) * time;
    Replication replication{scenario,
                            settings.seed,
                            stream_number(settings.round, 0, 0),
                            kRoughWarmupShare * time,
                            period > 0 ? period * std::max(1.0, std::floor(horizon / period)) : horizon,
                            batches,
                            events,
                            assignment_.questions.asks(Topic::percentiles)};
    replications.push_back(replication);
    if (!with_trials) continue;
    replication.batches = 1;
    replication.scenario.pbft.reset();
    replication.trials = {std::nullopt, UINT64_MAX, can_go_down(scenario) ? events : 0};
    replications.push_back(replication);
  }
  const std::vector<Observations> runs = runner_.run(replications, "simulating", progress);
  std::size_t next = 0;
  for (Evaluation& evaluation : evaluations) {
    if (evaluation.refusal) continue;
    add_long_run(evaluation, replications[next], runs[next], assignment_);
    if (with_trials) add_first_outage(evaluation, runs[++next]);
    ++next;
  }
  return evaluations;
}

Assignment at_effort(const Effort& effort, Assignment assignment) {
  SimulationSettings& settings = assignment.settings;
  assignment.whole_budget = assignment.whole_budget.value_or(settings.max_events);
  settings.max_events = effort.events;
  settings.round = effort.round;
  settings.horizon = settings.warmup = std::nullopt;
  settings.replications = std::nullopt;
  return assignment;
}

std::unique_ptr<Evaluator> evaluator_for(const Effort& effort, const Assignment& assignment, const Runner& runner) {
  if (effort.intervals) return std::make_unique<SimulationEvaluator>(at_effort(effort, assignment), runner);
  return std::make_unique<ScreeningEvaluator>(at_effort(effort, assignment), runner);
}

}  // namespace pbftsim::sim
