#include "cli/engines.hpp"

#include "cli/commands.hpp"
#include "model/assumptions.hpp"
#include "model/ctmc/exact_evaluator.hpp"
#include "model/errors.hpp"
#include "model/text.hpp"
#include "sim/screening_evaluator.hpp"
#include "sim/simulation_evaluator.hpp"
#include "sim/timeline.hpp"
#include "sim/traits.hpp"

namespace pbftsim::cli {

Questions Engines::in_depth() const {
  Questions questions = in_brief();
  questions.times = experiment_.analysis.times;
  questions.profile = true;
  questions.curves = options_.out.has_value();
  questions.may_skip = experiment_.analysis.metrics.empty();
  if (questions.may_skip) {
    for (const Metric metric : metrics_about({Topic::outages, Topic::first_outage, Topic::percentiles}))
      questions.add(metric);
  }
  return questions;
}

Questions Engines::in_brief(std::span<const Metric> needed) const {
  Questions questions{.method = experiment_.analysis.method};
  if (experiment_.scenario.rejuvenation)
    questions.metrics = metrics_about({Topic::pools, Topic::queue, Topic::restarts});
  if (!experiment_.analysis.metrics.empty()) questions.metrics = experiment_.analysis.metrics;
  for (const Metric metric : needed) questions.add(metric);
  return questions;
}

Engine Engines::choose(std::vector<std::string>& warnings) const {
  const auto reason = experiment_.analysis.assume_exponential ? std::nullopt : no_chain_because(experiment_.scenario);
  if (reason && options_.engine == Engine::exact) throw InputError(*reason);
  if (reason && !options_.engine) {
    warnings.push_back(text(listed(beyond_the_chain(experiment_.scenario)), ", so each point is simulated"));
  }
  const Engine engine = options_.engine.value_or(reason ? Engine::simulation : Engine::exact);
  if (engine == Engine::exact) warn_of_assumptions(warnings);
  return engine;
}

std::unique_ptr<Evaluator> Engines::exact(const Questions& questions, bool assume) const {
  auto solver = std::make_unique<ctmc::ExactEvaluator>(options_.jobs, questions);
  if (assume) return std::make_unique<AssumingExponential>(std::move(solver));
  return solver;
}

void Engines::warn_of_assumptions(std::vector<std::string>& warnings) const {
  const std::vector<std::string> phrases = beyond_the_chain(experiment_.scenario);
  if (phrases.empty()) return;
  warnings.push_back(text(listed(phrases),
                          ", but the chain has exponential laws with the means in rates, and no rejuvenation or "
                          "schedule; any gap to the simulation is the cost of the paper's assumptions"));
}

std::unique_ptr<Evaluator> Engines::simulation(const Questions& questions,
                                               const std::optional<ValidationSettings>& validation) {
  check_transactions();
  return std::make_unique<sim::SimulationEvaluator>(sim::Assignment{experiment_.simulation, questions, validation},
                                                    runner());
}

std::unique_ptr<Evaluator> Engines::simulation(const Questions& questions, const Effort& effort) {
  check_transactions();
  return sim::evaluator_for(effort, {experiment_.simulation, questions}, runner());
}

EventBudget Engines::budget(const Questions& questions) const {
  sim::Assignment assignment{experiment_.simulation, questions};
  return {experiment_.simulation.max_events,
          sim::shortest_run(sim::prepared(experiment_.scenario, narrow_down(assignment)))};
}

Timeline Engines::timeline() {
  return options_.out ? sim::record_timeline(experiment_.scenario, experiment_.simulation, runner()) : Timeline{};
}

const sim::Runner& Engines::runner() {
  if (!runner_) runner_.emplace(experiment_.simulation.platform, options_.jobs);
  return *runner_;
}

void Engines::check_transactions() const {
  std::vector<Metric> named = experiment_.analysis.metrics;
  if (options_.command == &kOptimize) std::ranges::copy(experiment_.optimize->metrics(), std::back_inserter(named));
  const auto found = std::ranges::find_if(named, about_transactions);
  if (found == named.end() || experiment_.simulation.transactions) return;
  throw InputError(text(name_of(*found),
                        " is asked for, but simulation.transactions is false; ask only for metrics of the pools, such "
                        "as availability and cost"));
}

}  // namespace pbftsim::cli
