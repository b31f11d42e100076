#include "sim/control/evaluate.hpp"

#include <algorithm>

#include "model/assumptions.hpp"
#include "model/faults.hpp"
#include "model/text.hpp"
#include "sim/control/transient.hpp"
#include "sim/control/warnings.hpp"
#include "sim/estimate/metric_ratios.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kTrialsShare = 0.4;  // Of the budget, at most.
constexpr double kRoughGoal = 0.1;    // For a time to the first outage that is neither a target nor to be judged.
constexpr double kTransientGoal = 0.02;
constexpr Metric kFirstOutage = Metric::mean_time_to_first_outage;

Evaluation answer_from_start(const Scenario& scenario, const Assignment& assignment, EventBudget& budget) {
  const auto& [settings, questions, validation] = assignment;
  const bool fails = can_go_down(scenario);
  const Levels levels = levels_for(scenario, assignment);
  const double parts = static_cast<double>(questions.times.size()) + 1;
  const double events = kTrialsShare * settings.max_events / parts;
  const double decisive = validation ? validation->tolerance / 3 : kInfinity;

  Evaluation result;
  if (questions.asks(kFirstOutage)) {
    const bool target = std::ranges::count(settings.targets, kFirstOutage) > 0;
    const TrialAim aim{std::min(decisive, target ? settings.precision : kRoughGoal),
                       target || validation ? events : events / 4, levels};
    result.metrics.set(kFirstOutage, fails ? time_to_first_outage(budget, aim) : levels.constant(kInfinity));
    if (result.metrics[kFirstOutage].basis == Basis::rare) {
      result.warnings.push_back(text("the run saw too few first outages to measure ", name_of(kFirstOutage),
                                     "; raise simulation.max_events, or use solve"));
    }
  }
  for (const double time : questions.times) {
    const TrialAim aim{std::min(decisive, kTransientGoal), events, levels};
    const Estimate up = fails && time > 0 ? availability_at(budget, time, aim) : levels.constant(1);
    result.transient.push_back({time, up});
    if (up.basis != Basis::rare && up.basis != Basis::unsettled) continue;
    result.warnings.push_back(text("the availability at ", time, " ", name_of(scenario.time_unit), " has ",
                                   up.interval ? "only a one-sided bound: every trial ended alike"
                                               : "no interval: the budget covers too few trials that long",
                                   "; raise simulation.max_events, or use solve"));
  }
  return result;
}

}  // namespace

Evaluation answer(const Scenario& given, Assignment assignment, const Runner& runner, const Progress& progress) {
  if (const auto fault = find_fault(given)) return {.refusal = fault->message};
  SimulationSettings& settings = assignment.settings;
  for (const Metric target : settings.targets) assignment.questions.add(target);

  const Scenario scenario = prepared(given, narrow_down(assignment));
  if (auto reason = too_few_periods(scenario, settings.max_events)) return {.refusal = std::move(reason)};

  EventBudget trials(scenario, settings, runner, progress);
  const Evaluation start = answer_from_start(scenario, assignment, trials);
  settings.max_events -= trials.spent();
  Evaluation result = study(scenario, assignment, start.metrics, runner, progress);
  if (result.refusal) return result;

  result.transient = start.transient;
  result.run->events += static_cast<std::uint64_t>(trials.spent());
  result.warnings.insert(result.warnings.end(), start.warnings.begin(), start.warnings.end());
  if (given.pbft || no_chain_because(given)) {
    constexpr std::string_view kNoUse = ", or use solve";
    for (std::string& warning : result.warnings) {
      if (warning.ends_with(kNoUse)) warning.resize(warning.size() - kNoUse.size());
    }
  }
  return result;
}

}  // namespace pbftsim::sim
