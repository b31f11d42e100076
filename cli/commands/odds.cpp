#include "cli/commands/odds.hpp"

#include "model/errors.hpp"
#include "model/text.hpp"

namespace pbftsim::cli {
namespace {

const Goals* goals_of(const Request& request) {
  return request.options.command->searches ? &*request.experiment.optimize : nullptr;
}

}  // namespace

OddsMaker solved_odds(const Request& request, const Questions& questions) {
  const Uncertainty& inputs = request.experiment.uncertainty;
  const Questions of_draws{.metrics = questions.metrics,
                           .may_skip = questions.may_skip,
                           .method = questions.method,
                           .essential = std::vector<Metric>{}};
  return {Draws(inputs, inputs.size() > 1 ? 1024 : 256), request.engines.exact(of_draws), goals_of(request)};
}

OddsMaker simulated_odds(const Request& request, const Questions& questions, const Effort& effort) {
  constexpr std::uint32_t kSetsOfStreams = 1000;  // More than a search uses, and few enough to number with the draws.
  std::vector<std::unique_ptr<Evaluator>> evaluators;
  for (std::uint32_t draw = 0; draw < kSimulatedDraws; ++draw) {
    const std::uint32_t streams = kSetsOfStreams + effort.round % kSetsOfStreams * kSimulatedDraws + draw;
    evaluators.push_back(request.engines.rough(questions, {effort.events / kSimulatedDraws, streams, false}));
  }
  return {Draws(request.experiment.uncertainty, kSimulatedDraws),
          std::make_unique<StreamsForEachDraw>(std::move(evaluators)), goals_of(request)};
}

double least_events_for_odds(const Request& request, const Questions& questions) {
  return kSimulatedDraws * std::max(2e4, 1.2 * request.engines.shortest_run(questions));
}

OddsMaker simulated_odds(const Request& request, const Questions& questions, double most_events,
                         std::vector<std::string>& warnings) {
  const double least = least_events_for_odds(request, questions);
  if (most_events < least) {
    throw InputError(text("only simulation can answer here, and the ", kSimulatedDraws, " draws of uncertainty need ",
                          rounded(1.1 * least / most_events, 2),
                          " times the budget; raise simulation.max_events, ask with --metrics only for what is exact, "
                          "or take the section out with --set uncertainty="));
  }
  const std::string caveat = text("the ranges come from ", kSimulatedDraws,
                                  " short runs for each point, whose own noise widens those of simulated metrics");
  if (std::ranges::count(warnings, caveat) == 0) warnings.push_back(caveat);
  return simulated_odds(request, questions, Effort{std::min(most_events, 5 * least), 0, false});
}

}  // namespace pbftsim::cli
