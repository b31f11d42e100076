#include "sim/control/evaluate.hpp"

#include <algorithm>

#include "model/faults.hpp"
#include "model/text.hpp"
#include "sim/control/from_start.hpp"
#include "sim/control/method.hpp"
#include "sim/control/multiscale_run.hpp"
#include "sim/control/warnings.hpp"
#include "sim/estimate/metric_ratios.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kTrialsShare = 0.4;  // Of the budget, at most.

/// Without the metrics and targets for which `elsewhere` holds.
Assignment without(Assignment assignment, const std::function<bool(Source)>& elsewhere) {
  const auto is_elsewhere = [&](Metric metric) { return elsewhere(rule_of(metric).source); };
  std::erase_if(assignment.questions.metrics, is_elsewhere);
  std::erase_if(assignment.settings.targets, is_elsewhere);
  return assignment;
}

void add_metrics(Metrics& to, const Metrics& from) {
  for (const Metric metric : from.present()) to.set(metric, from[metric]);
}

/// Adds the answers to other questions.
void merge(Evaluation& into, const Evaluation& other) {
  add_metrics(into.metrics, other.metrics);
  std::ranges::copy(other.warnings, std::back_inserter(into.warnings));
  std::ranges::copy(other.transient, std::back_inserter(into.transient));
  if (into.response_tail.empty()) into.response_tail = other.response_tail;
  if (into.profile.empty()) into.profile = other.profile;
  for (std::size_t i = 0; i < other.profile.size(); ++i) add_metrics(into.profile[i].metrics, other.profile[i].metrics);
}

class Evaluating {
 public:
  Evaluating(const Scenario& given, Assignment assignment, const Runner& runner, const Progress& progress)
      : assignment_(std::move(assignment)),
        transactions_(narrow_down(assignment_)),
        scenario_(prepared(given, transactions_)),
        pools_(prepared(given, false)),
        reporting_(reporting_for(given, scenario_, assignment_)),
        runner_(runner),
        progress_(progress) {}

  Evaluation run() && {
    std::optional<Evaluation> result = wants_multiscale() ? run_multiscale() : std::nullopt;
    if (!result) result = run_plain();
    if (result->refusal) return *result;

    const bool outages_unseen = std::ranges::any_of(result->metrics.present(), [&](Metric metric) {
      return rule_of(metric).source == Source::outages &&
             relative_half_width(metric, result->metrics[metric]) == kInfinity;
    });
    if (const auto reason = against_splitting(scenario_); reason && (outages_unseen || forced()))
      notes_.push_back(*reason);
    std::ranges::move(remarks_on(scenario_, assignment_.questions), std::back_inserter(notes_));
    result->warnings.insert(result->warnings.begin(), notes_.begin(), notes_.end());
    return *result;
  }

 private:
  [[nodiscard]] bool forced() const { return settings_.method == SimulationMethod::multiscale; }

  bool wants_multiscale() {
    const bool by_hand = settings_.horizon || settings_.warmup;
    if (settings_.method == SimulationMethod::plain || (by_hand && !forced())) return false;
    if (const auto reason = against_multiscale(scenario_, settings_.platform)) {
      if (forced()) notes_.push_back("the multiscale method cannot run, so the run is plain: " + *reason);
      return false;
    }
    if (!transactions_ && !can_go_down(scenario_)) return false;
    if (forced() || crowded_by_transactions(scenario_)) return true;
    if (too_few_periods(scenario_, settings_.max_events)) return false;
    plain_pilot_ = run_pilot(budget_, scenario_, std::min(kLongestDecidingPilot, pilot_budget(settings_, budget_)));
    return needs_multiscale(scenario_, assignment_, *plain_pilot_);
  }

  Evaluation run_plain() {
    if (auto reason = too_few_periods(scenario_, settings_.max_events)) return {.refusal = std::move(reason)};
    const Evaluation start = answer_from_start(scenario_, assignment_, reporting_, std::nullopt, budget_,
                                               kTrialsShare * (settings_.max_events - spent_on_multiscale_));
    Evaluation result = measure_steady_state(scenario_, assignment_, reporting_, start.metrics, budget_, plain_pilot());
    if (!result.refusal) merge(result, start);
    return result;
  }

  /// The one that chose the method, unless that was cut short for the purpose.
  const Pilot& plain_pilot() {
    const double most_events = pilot_budget(settings_, budget_);
    if (!plain_pilot_ || (!plain_pilot_->settled && plain_pilot_->events_needed <= most_events))
      plain_pilot_ = run_pilot(budget_, scenario_, budget_.spent() + most_events * (1 - budget_.share_spent()));
    return *plain_pilot_;
  }

  /// None if it cannot run after all.
  std::optional<Evaluation> run_multiscale() {
    Assignment assignment = assignment_;
    assignment.settings.horizon = assignment.settings.warmup = std::nullopt;
    if (too_few_periods(pools_, settings_.max_events)) return std::nullopt;

    EventBudget budget(pools_, assignment.settings, runner_, progress_, assignment.questions.profile);
    budget.take_over(budget_);
    const Pilot pilot = run_pilot(budget, pools_, budget.spent() + budget.remaining() / 4);
    std::optional<Evaluation> result;
    if (pilot.settled) result = split_and_finish(assignment, pilot, budget);
    if (!pilot.settled && forced())
      notes_.emplace_back("the pools did not settle within the budget, so the run is plain");
    if (result && (settings_.horizon || settings_.warmup))
      notes_.emplace_back("simulation.horizon and simulation.warmup are for a plain run, and were ignored");
    spent_on_multiscale_ = budget.spent() - budget_.spent();
    budget_.take_over(budget);
    return result;
  }

  std::optional<Evaluation> split_and_finish(const Assignment& assignment, const Pilot& pilot, EventBudget& budget) {
    std::optional<MultiscaleResult> found;
    std::optional<std::string> no_windows;
    if (transactions_) {
      pbft::Calibrator calibrator(runner_);
      const Settling settling = settling_for(scenario_, calibrator, progress_);
      no_windows = against_windows(scenario_, settling, pilot.seen.outages / pilot.seen.duration());
      const Assignment own = without(assignment, [](Source source) { return source == Source::pools; });
      if (!no_windows)
        found = measure_multiscale(scenario_, own, reporting_, pilot, settling, budget, 0.8 * budget.remaining());
      if (!found && !no_windows) no_windows = "the budget does not cover the windows; raise simulation.max_events";
    }
    const bool windows = found.has_value();
    if (!found && can_go_down(scenario_) && can_split(scenario_)) {
      const Assignment own =
          without(assignment, [](Source source) { return source == Source::pools || source == Source::queue; });
      const double share = transactions_ ? 0.4 : 0.8;
      if (!own.questions.metrics.empty())
        found = measure_multiscale(pools_, own, reporting_, pilot, {}, budget, share * budget.remaining());
    }
    if (no_windows && (forced() || crowded_by_transactions(scenario_)))
      notes_.push_back("transactions are simulated plainly, and not in windows: " + *no_windows);
    if (!found && !no_windows && forced() && can_split(scenario_))
      notes_.emplace_back(
          "the budget does not cover the multiscale method, so the run is plain; raise simulation.max_events");
    if (!found) return std::nullopt;
    return finish(std::move(*found), assignment, windows || !transactions_, pilot, budget);
  }

  /// Adds the way from the start, and a plain run for the metrics that are left: of the pools alone, if that will do.
  Evaluation finish(MultiscaleResult found, const Assignment& assignment, bool pools_will_do, const Pilot& pilot,
                    EventBudget& budget) {
    Evaluation& result = found.evaluation;
    std::optional<RareOutage> rare;
    const double crash_rate = pilot.seen.count(Event::failure) / pilot.seen.hot_time;
    if (found.steady_wait)
      rare = {*found.steady_wait, std::max(pilot.warmup, start_synchrony(pools_, crash_rate)), pilot.memory};
    merge(result, answer_from_start(pools_, assignment, reporting_, rare, budget, kTrialsShare * budget.remaining()));

    const auto is_left = [&](Source source) {
      return source == Source::pools || (source == Source::queue && !pools_will_do);
    };
    const std::vector<std::string> imprecise = imprecise_targets(without(assignment, is_left).settings, result.metrics);
    if (!imprecise.empty()) {
      const std::string cause = why_no_longer(reporting_, budget.share_spent(), found.beyond_budget);
      result.warnings.push_back(missed_precision(imprecise, settings_.precision, cause));
    }
    RunSummary& run = *result.run;
    run.precision_reached = imprecise.empty();

    const Assignment rest = without(assignment, std::not_fn(is_left));
    if (!rest.questions.metrics.empty()) {
      const Evaluation plain = pools_will_do ? measure_steady_state(pools_, rest, reporting_, {}, budget, pilot)
                                             : run_queue_plainly(rest, budget);
      if (plain.refusal) return plain;
      merge(result, plain);
      run.precision_reached = run.precision_reached && plain.run->precision_reached;
    }
    Metrics asked;
    for (const Metric metric : assignment.questions.metrics) asked.set(metric, result.metrics[metric]);
    result.metrics = asked;
    run.events = static_cast<std::uint64_t>(budget.events());
    run.messages = static_cast<std::uint64_t>(budget.messages());
    return result;
  }

  Evaluation run_queue_plainly(const Assignment& assignment, EventBudget& so_far) {
    if (auto reason = too_few_periods(scenario_, settings_.max_events)) return {.refusal = std::move(reason)};
    budget_.take_over(so_far);
    Evaluation result = measure_steady_state(scenario_, assignment, reporting_, {}, budget_, plain_pilot());
    so_far.take_over(budget_);
    return result;
  }

  Assignment assignment_;
  const SimulationSettings& settings_ = assignment_.settings;
  bool transactions_;
  Scenario scenario_;
  Scenario pools_;  ///< The same, without transactions.
  Reporting reporting_;
  const Runner& runner_;
  const Progress& progress_;
  EventBudget budget_{scenario_, settings_, runner_, progress_, assignment_.questions.profile};
  std::optional<Pilot> plain_pilot_;
  double spent_on_multiscale_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace

Evaluation answer(const Scenario& given, Assignment assignment, const Runner& runner, const Progress& progress) {
  if (const auto fault = find_fault(given)) return {.refusal = fault->message};
  for (const Metric target : assignment.settings.targets) assignment.questions.add(target);
  return Evaluating(given, std::move(assignment), runner, progress).run();
}

}  // namespace pbftsim::sim
