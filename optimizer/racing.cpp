#include "optimizer/racing.hpp"

#include <algorithm>
#include <cmath>

#include "model/errors.hpp"
#include "model/text.hpp"
#include "optimizer/assessor.hpp"
#include "optimizer/smoothing.hpp"

namespace pbftsim {
namespace {

constexpr double kSearchShare = 0.42;
constexpr double kShortlistShare = 0.25;  // Of what the search leaves.
constexpr int kOneInHowMany = 5;          // Of a generation gets a trial.
constexpr double kGlancesInATrial = 12;
constexpr double kFewestEventsInAGlance = 50;
constexpr double kUsualGlance = 1000;
constexpr int kEpoch = 20;  // Generations on one set of random streams.
constexpr int kUsualGenerations = 200;
constexpr std::size_t kShortestShortlist = 32;
/// A front of few points is a staircase: with 48, even points on the true front lose 3% of its hypervolume.
constexpr double kMostFinalists = 128;
constexpr double kFinalistsForOneObjective = 4;
constexpr double kEventsPerFinalist = 3.3e5;
constexpr double kContendersPerPlace = 3;  // Like the next: how far behind the front a niche may be filled from.
constexpr double kShortlistedPerPlace = 1.8;
constexpr std::size_t kMostContenders = 3000;

class Racer {
 public:
  Racer(const Scenario& base, const Goals& goals, const EvaluatorFor& evaluator_for, const EventBudget& budget,
        const Progress& progress)
      : base_(base),
        goals_(goals),
        evaluator_for_(evaluator_for),
        budget_(budget.total),
        shortest_run_(budget.shortest_run),
        progress_(progress) {}

  Race run(Strategy strategy) && {
    Evolution evolution = search(strategy);
    const std::size_t finalists = count_finalists();
    // The front of the short runs is made of the lucky, so those just behind it get another chance too.
    std::vector<Candidate> field =
        best_of_each_niche(smoothed(contenders_), std::max(kShortestShortlist, 2 * finalists), kContendersPerPlace);
    const double rounds = std::ceil(std::log2(static_cast<double>(field.size()) / static_cast<double>(finalists)));
    const double events_per_round = kShortlistShare * (budget_ - spent_) / rounds;
    while (field.size() > finalists) {
      run_again(field, events_per_round, false, "narrowing the field");
      field = best_of_each_niche(field, std::max(finalists, (field.size() + 1) / 2), kShortlistedPerPlace);
    }
    run_again(field, budget_ - spent_, true, "confirming the front");

    Archive confirmed;
    for (const Candidate& finalist : field) {
      confirmed.offer(finalist, 0);
      // The order from before this run picks the winner, so that the values shown owe nothing to being picked.
      if (goals_.objectives.size() == 1 && finalist.feasible()) break;
    }
    return {std::move(evolution.archive), std::move(confirmed), spent_, refusal_};
  }

 private:
  /// Each candidate gets a glance, and the best of a generation a longer trial. Within an epoch all share their
  /// random numbers.
  Evolution search(Strategy strategy) {
    struct Judges {
      std::unique_ptr<Evaluator> glancer;
      std::unique_ptr<Evaluator> trier;
      Assessor glances;
      Assessor trials;
    };
    const double events = glance_events();
    std::optional<Judges> judges;
    const auto judge = [&](std::span<Candidate> candidates, int generation) {
      if (generation % kEpoch == 0) {
        auto glancer = evaluator_for_({events, ++round_, false});
        auto trier = evaluator_for_({kGlancesInATrial * events, ++round_, false});
        const Assessor glances(base_, goals_, *glancer);
        const Assessor trials(base_, goals_, *trier);
        judges.emplace(Judges{std::move(glancer), std::move(trier), glances, trials});
      }
      const double before = judges->glances.events() + judges->trials.events();
      judge_generation(candidates, generation, judges->glances, judges->trials);
      spent_ += judges->glances.events() + judges->trials.events() - before;
      if (!refusal_) refusal_ = judges->trials.refusal();
    };
    return evolve(goals_.ranges(), goals_.budget, strategy, judge, kEpoch);
  }

  void judge_generation(std::span<Candidate> candidates, int generation, Assessor& glances, Assessor& trials) {
    const Progress report = [&](std::string_view /*stage*/, double /*done*/) {
      progress_("searching", generation / (goals_.budget.generations + 1.0));
    };
    std::vector<Candidate> untried;
    std::ranges::copy_if(candidates, std::back_inserter(untried), [&](const Candidate& c) { return !trials.knows(c); });
    if (untried.size() > trials_in(generation)) {
      glances.assess_all(untried, report);
      untried = best_spread(untried, trials_in(generation));
    }
    for (Candidate& candidate : untried) candidate.evaluation = nullptr;
    trials.assess_all(untried, report);
    for (Candidate& candidate : untried) {
      if (candidate.evaluation == nullptr) continue;
      std::erase_if(contenders_, [&](const Candidate& earlier) { return earlier.at == candidate.at; });
      contenders_.push_back(std::move(candidate));
    }
    if (contenders_.size() > kMostContenders) contenders_ = best_spread(contenders_, kMostContenders / 2);
    for (Candidate& candidate : candidates) {
      candidate.violation = kInfinity;
      if (trials.knows(candidate)) trials.assess_all({&candidate, 1}, report);
    }
  }

  [[nodiscard]] std::size_t trials_in(int generation) const {
    const int population = goals_.budget.population;
    return generation % kEpoch == 0 ? population : (population + kOneInHowMany - 1) / kOneInHowMany;
  }

  /// Up to the usual number of generations this does not depend on it, so a search can be continued.
  [[nodiscard]] double glance_events() const {
    const auto glances_in = [&](int generations) {
      double glances = 0;
      for (int generation = 0; generation <= generations; ++generation) {
        glances += goals_.budget.population + kGlancesInATrial * static_cast<double>(trials_in(generation));
      }
      return glances;
    };
    const int generations = goals_.budget.generations;
    const double most = kSearchShare * budget_ / glances_in(generations);
    const double fewest = std::max(kFewestEventsInAGlance, 1.2 * shortest_run_);
    if (most < fewest) {
      throw InputError(text("simulation.max_events is the budget of the whole search, and this one needs ",
                            rounded(1.1 * fewest / most, 2),
                            " times as much at the very least; raise it, or lower optimize.generations"));
    }
    const double usual = kSearchShare * budget_ / glances_in(std::max(generations, kUsualGenerations));
    return std::floor(std::min(most, std::max({usual, kUsualGlance, fewest})));
  }

  [[nodiscard]] std::size_t count_finalists() const {
    const double covered =
        (1 - kShortlistShare) * (budget_ - spent_) / std::max(kEventsPerFinalist, 100 * shortest_run_);
    const double most = goals_.objectives.size() == 1 ? kFinalistsForOneObjective : kMostFinalists;
    return static_cast<std::size_t>(std::clamp(covered, kFinalistsForOneObjective, most));
  }

  void run_again(std::span<Candidate> field, double events, bool intervals, std::string_view stage) {
    const auto evaluator =
        evaluator_for_({std::floor(events / static_cast<double>(field.size())), ++round_, intervals});
    Assessor assessor(base_, goals_, *evaluator);
    assessor.assess_all(field, [&](std::string_view /*stage*/, double done) { progress_(stage, done); });
    spent_ += assessor.events();
  }

  const Scenario& base_;
  const Goals& goals_;
  const EvaluatorFor& evaluator_for_;
  double budget_;
  double shortest_run_;
  const Progress& progress_;
  std::vector<Candidate> contenders_;  ///< Each point that had a trial.
  double spent_ = 0;
  std::optional<std::string> refusal_;
  std::uint32_t round_ = 0;
};

}  // namespace

Race race(const Scenario& base, const Goals& goals, Strategy strategy, const EvaluatorFor& evaluator_for,
          const EventBudget& budget, const Progress& progress) {
  return Racer(base, goals, evaluator_for, budget, progress).run(strategy);
}

}  // namespace pbftsim
