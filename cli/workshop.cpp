#include "cli/workshop.hpp"

#include <cstdlib>

#include "io/output/numbers.hpp"
#include "io/report/folder.hpp"
#include "model/ctmc/exact_evaluator.hpp"
#include "model/text.hpp"
#include "sim/screening_evaluator.hpp"
#include "sim/simulation_evaluator.hpp"

namespace pbftsim::cli {
namespace {

std::optional<int> number_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value == nullptr ? std::nullopt : std::optional(std::atoi(value));
}

std::unique_ptr<Evaluator> made_by(const Recipe& recipe, int jobs, const std::function<sim::Runner()>& runner) {
  if (recipe.engine == Recipe::Engine::exact)
    return std::make_unique<ctmc::ExactEvaluator>(jobs, recipe.assignment.questions);
  if (recipe.engine == Recipe::Engine::screening)
    return std::make_unique<sim::ScreeningEvaluator>(recipe.assignment, runner());
  return std::make_unique<sim::SimulationEvaluator>(recipe.assignment, runner());
}

Reply reply_to(const EvaluationTask& task) {
  const auto runner = [&] { return sim::Runner(sim::in_workers(task.recipe.assignment.settings.platform, 1)); };
  return made_by(task.recipe, 1, runner)->evaluate(task.batch, ignore_progress);
}

Reply reply_to(const ReplicationTask& task) {
  return sim::Runner(sim::in_workers(task.platform, 1)).run(task.replications, "", ignore_progress);
}

}  // namespace

Workshop::Workshop(const Options& options, const Platform& platform) : jobs_(options.jobs), platform_(platform) {
  if (const auto socket = number_in(kDispatchVariable))
    dispatcher_.emplace(*socket, number_in(kRanksVariable).value_or(1));
  if (!options.out) return;
  io::prepare_folder(*options.out);
  store_.emplace(std::filesystem::path(*options.out) / "store.sqlite");
}

std::unique_ptr<Evaluator> Workshop::evaluator(const Recipe& recipe) {
  std::unique_ptr<Evaluator> evaluator = made_by(recipe, jobs_, [this] { return runner(); });
  if (dispatcher_) evaluator = dispatcher_->evaluator(recipe, std::move(evaluator));
  if (store_) evaluator = std::make_unique<ResumingEvaluator>(std::move(evaluator), recipe, *store_, reuse_);
  return evaluator;
}

const sim::Runner& Workshop::runner() {
  if (runner_) return *runner_;
  sim::check_platform(platform_);
  const sim::Backend backend = dispatcher_ ? dispatcher_->backend(platform_) : sim::in_workers(platform_, jobs_);
  return runner_.emplace(store_ ? resuming(backend, platform_, *store_, reuse_) : backend);
}

std::optional<std::string> Workshop::close() {
  if (store_) store_->save();
  if (reuse_.evaluations + reuse_.replications == 0) return std::nullopt;
  return text("reused ", io::show_count(reuse_.evaluations), " of ", io::show_count(reuse_.asked), " evaluations",
              reuse_.replications > 0 ? text(", and ", io::show_count(reuse_.replications), " replications,") : "",
              " from the store");
}

bool serve_if_asked() {
  const auto socket = number_in(kServeVariable);
  if (socket)
    serve(*socket, [](const Task& task) { return std::visit([](const auto& it) { return reply_to(it); }, task); });
  return socket.has_value();
}

}  // namespace pbftsim::cli
