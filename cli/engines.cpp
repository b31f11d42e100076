#include "cli/engines.hpp"

#include "model/ctmc/exact_evaluator.hpp"
#include "sim/screening_evaluator.hpp"
#include "sim/simulation_evaluator.hpp"
#include "sim/timeline.hpp"

namespace pbftsim::cli {

Questions Engines::in_depth() const {
  Questions questions = in_brief();
  questions.times = experiment_.analysis.times;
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
  if (!experiment_.analysis.metrics.empty()) questions.metrics = experiment_.analysis.metrics;
  for (const Metric metric : needed) questions.add(metric);
  return questions;
}

std::unique_ptr<Evaluator> Engines::exact(const Questions& questions) const {
  return std::make_unique<ctmc::ExactEvaluator>(options_.jobs, questions);
}

std::unique_ptr<Evaluator> Engines::simulation(const Questions& questions,
                                               const std::optional<ValidationSettings>& validation) {
  return std::make_unique<sim::SimulationEvaluator>(sim::Assignment{experiment_.simulation, questions, validation},
                                                    runner());
}

std::unique_ptr<Evaluator> Engines::simulation(const Questions& questions, const Effort& effort) {
  return sim::evaluator_for(effort, {experiment_.simulation, questions}, runner());
}

Timeline Engines::timeline() {
  return options_.out ? sim::record_timeline(experiment_.scenario, experiment_.simulation, runner()) : Timeline{};
}

const sim::Runner& Engines::runner() {
  if (!runner_) runner_.emplace(experiment_.simulation.platform, options_.jobs);
  return *runner_;
}

}  // namespace pbftsim::cli
