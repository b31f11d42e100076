#include "sim/control/multiscale_run.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/estimate/profile.hpp"
#include "sim/estimate/weighted_batches.hpp"
#include "sim/stats/stopping.hpp"

namespace pbftsim::sim {
namespace {

constexpr double kUsualReplications = 32;
constexpr double kFewestReplications = 8;
constexpr double kLongestStep = 20;  // A short run can overstate the variance many times.
constexpr double kSideGoal = 0.1;    // For a metric that is neither a target nor to be judged,
constexpr double kSideShare = 0.1;   // if it takes no more than this share of the budget.
constexpr double kPathsPerDisturbance = 32;

double total_of(const PartEfforts& parts) { return std::accumulate(parts.begin(), parts.end(), 0.0); }

/// The side of a probability that has the digits.
Definition smaller_side(Definition ratio, double value) {
  if (ratio.rest && value > 0.5) std::swap(ratio.amount, ratio.rest);
  return ratio;
}

class MultiscaleRun {
 public:
  MultiscaleRun(const Scenario& scenario, const Assignment& assignment, const Reporting& reporting, const Pilot& pilot,
                Settling settling, EventBudget& budget, double most_events)
      : scenario_(scenario),
        assignment_(assignment),
        reporting_(reporting),
        pilot_(pilot),
        planner_(scenario, assignment.questions, pilot.warmup, settling),
        budget_(budget),
        most_events_(most_events),
        limit_(budget.spent() + most_events) {}

  std::optional<MultiscaleResult> run() && {
    efforts_ = planner_.first_efforts();
    const double covered = remaining() / 2 / total_of(planner_.expected_cost(efforts_));
    replications_ =
        settings_.replications.value_or(static_cast<int>(std::min(kUsualReplications, std::floor(covered))));
    if (!(covered >= (settings_.replications ? replications_ : kFewestReplications))) return std::nullopt;
    if (!measure(efforts_, "sizing the run", remaining() / 2)) return std::nullopt;
    assignment_.validation ? size_and_run_once() : grow_until_precise();
    return report();
  }

 private:
  struct Wish {
    PartEfforts factors{1, 1, 1, 1};
    bool scouting = false;

    [[nodiscard]] double largest() const { return std::ranges::max(factors); }
  };

  void grow_until_precise() {
    constexpr double kMargin = 1.3;
    while (wish(1).largest() > 1) {
      PartEfforts factors = wish(kMargin).factors;
      // A step short of the goal stops well short, so that it is a small part of the work.
      const double largest = std::ranges::max(factors);
      if (largest > kLongestStep) factors = scaled(factors, std::min(kLongestStep / largest, 0.1));
      if (!measure_more(factors, "simulating")) return;
    }
  }

  /// Looking at a test's result and then running on would raise its rate of false alarms.
  void size_and_run_once() {
    constexpr double kMargin = 1.6;  // There is no second try, and the variance is known only to a quarter.
    while (wish(1).scouting && measure_more(wish(1).factors, "sizing the run")) {
    }
    if (const Wish first = wish(1); first.largest() > kLongestStep / 2)
      measure_more(scaled(first.factors, 0.1), "sizing the run");
    const PartEfforts last = affordable(wish(kMargin).factors);
    if (cost_of(last) <= remaining()) measure(times(last), "simulating", remaining());
  }

  /// By how much each part's effort should grow: for each metric in the cheapest way (Neyman's allocation).
  [[nodiscard]] Wish wish(double margin) const {
    Wish wish;
    const PartEfforts costs = batches_->costs();
    for (const Metric metric : aims()) {
      const bool wanted = std::isfinite(goal_of(metric));
      const bool target = std::ranges::count(settings_.targets, metric) > 0;
      const PartEfforts shares = variance_shares(metric);
      double root_cost = 0;
      for (std::size_t part = 0; part < kParts; ++part) root_cost += std::sqrt(shares[part] * costs[part]);
      if (root_cost == 0) continue;
      const double events = wanted ? remaining() : std::min(remaining(), kSideShare * most_events_);
      const auto rare = estimates_.episodes.find(metric);
      if (!wanted && rare != estimates_.episodes.end() && rare->second == 0) continue;
      const stats::Aim aim{.width = width_of(metric),
                           .episodes = rare == estimates_.episodes.end() ? std::nullopt : std::optional(rare->second),
                           .goal = wanted ? goal_of(metric) : kSideGoal,
                           .worst = target   ? kInfinity
                                    : wanted ? assignment_.validation->tolerance
                                             : kSideGoal};
      const stats::Growth growth = stats::next_growth({&aim, 1}, events / root_cost / root_cost);
      wish.scouting = wish.scouting || growth.scouting;
      for (std::size_t part = 0; part < kParts && margin * growth.factor > 1; ++part) {
        if (costs[part] == 0) continue;
        const double factor = margin * growth.factor * root_cost * std::sqrt(shares[part] / costs[part]);
        wish.factors[part] = std::max(wish.factors[part], factor);
      }
    }
    return wish;
  }

  /// The metrics that were measured. The wait for a first outage is as precise as the outages' frequency.
  [[nodiscard]] std::vector<Metric> aims() const {
    std::vector<Metric> all = estimates_.metrics.present();
    std::erase_if(all, [&](Metric metric) { return estimates_.metrics[metric].basis == Basis::constant; });
    return all;
  }

  [[nodiscard]] double goal_of(Metric metric) const {
    const bool for_the_wait = metric == Metric::outage_frequency && questions_.asks(Topic::first_outage);
    return std::min(goal_for(metric, assignment_),
                    for_the_wait ? 0.8 * goal_for(Metric::mean_time_to_first_outage, assignment_) : kInfinity);
  }

  [[nodiscard]] double width_of(Metric metric) const {
    if (metric == Metric::availability) metric = Metric::unavailability;
    return relative_half_width(metric, estimates_.metrics[metric]);
  }

  /// They add up to 1, or are all 0 if no effort would help.
  [[nodiscard]] PartEfforts variance_shares(Metric metric) const {
    const double value = estimates_.metrics.value(metric);
    const Reading slower = [value](const Tally& batch) { return batch.responses.count_above(value); };
    PartEfforts shares =
        batches_->variances(share_within(metric) ? Definition{slower, events_of(Event::consensus)}
                                                 : smaller_side(definition_of(metric, scenario_), value));
    const bool unseen = !(total_of(shares) > 0);
    if (unseen && rule_of(metric).source == Source::outages) return {1, 0, 0, 0};
    if (unseen) return {};
    const double all = total_of(shares);
    for (double& share : shares) share /= all;
    return shares;
  }

  [[nodiscard]] static PartEfforts scaled(PartEfforts factors, double by) {
    for (double& factor : factors) factor = std::max(1.0, by * factor);
    return factors;
  }

  [[nodiscard]] PartEfforts times(const PartEfforts& factors) const {
    PartEfforts efforts{};
    std::ranges::transform(efforts_, factors, efforts.begin(), std::multiplies());
    double& paths = efforts[index(Part::splitting)];
    double& disturbances = efforts[index(Part::disturbed)];
    // Cheap disturbed windows are worth having, as each batch needs one and control variates need batches.
    const PartEfforts costs = batches_->costs();
    const double others = factors[index(Part::splitting)] * costs[index(Part::splitting)] +
                          factors[index(Part::calm)] * costs[index(Part::calm)];
    const double nearly_free =
        efforts_[index(Part::disturbed)] * 0.1 * others / std::max(1.0, costs[index(Part::disturbed)]);
    disturbances = std::round(std::max(disturbances, std::min(nearly_free, 8 + paths / 1024)));
    paths = std::max(paths, std::min(kPathsPerDisturbance * disturbances,
                                     paths + efforts_[index(Part::splitting)] * factors[index(Part::disturbed)]));
    return efforts;
  }

  [[nodiscard]] double cost_of(const PartEfforts& factors) const {
    const PartEfforts efforts = times(factors);
    const PartEfforts costs = batches_->costs();
    double cost = 0;
    for (std::size_t part = 0; part < kParts; ++part)
      cost += costs[part] > 0 ? costs[part] * efforts[part] / efforts_[part] : 0;
    return 1.15 * cost + replications_ * most_moves_per_time(scenario_) * batches_->plan().warmup;
  }

  /// As much of this growth as the budget allows.
  [[nodiscard]] PartEfforts affordable(PartEfforts factors) {
    while (cost_of(factors) > remaining() && std::ranges::max(factors) > 1) {
      factors = scaled(factors, 0.95);
      beyond_budget_ = true;
    }
    return factors;
  }

  bool measure_more(const PartEfforts& wanted, std::string_view stage) {
    const PartEfforts factors = affordable(wanted);
    if (std::ranges::max(factors) < 1.05 || cost_of(factors) > remaining()) return false;
    return measure(times(factors), stage, remaining());
  }

  /// A run in which a replication runs out of events is not used, as the others are those with the shorter episodes.
  bool measure(const PartEfforts& efforts, std::string_view stage, double events) {
    Replication plan = planner_.replication(efforts);
    plan.multiscale->most_events = events / replications_;
    plan.multiscale->most_per_overflow = most_events_ / 2000;
    std::vector<Observations> runs = budget_.run_multiscale(plan, replications_, stage);
    if (std::ranges::any_of(runs, [](const Observations& run) { return run.weighted.empty(); })) {
      beyond_budget_ = true;
      return false;
    }
    efforts_ = efforts;
    batches_.emplace(std::move(runs), std::move(plan));
    estimates_ = {};
    // The control variates are those of the queue, and would only add noise to the outages.
    for (const Source source : {Source::outages, Source::queue}) {
      const Batches sample(batches_->runs(), 1, settings_.variance_reduction && source == Source::queue);
      Estimates part = estimate_metrics(scenario_, metrics_from(source), sample, circumstances());
      for (const Metric metric : part.metrics.present()) estimates_.metrics.set(metric, part.metrics[metric]);
      estimates_.episodes.merge(part.episodes);
      std::ranges::move(part.warnings, std::back_inserter(estimates_.warnings));
    }
    return true;
  }

  /// Those that were asked for, and those by which the run is sized for them.
  [[nodiscard]] std::vector<Metric> metrics_from(Source source) const {
    Questions all = questions_;
    if (all.asks(Metric::availability)) all.add(Metric::unavailability);
    if (all.asks(Topic::first_outage)) all.add(Metric::outage_frequency);
    std::erase_if(all.metrics, [=](Metric metric) { return rule_of(metric).source != source; });
    return all.metrics;
  }

  [[nodiscard]] Circumstances circumstances() const {
    // Restarts that fall together do so all through a replication, so only more of them can rule that out.
    const bool lasting = phases_stick(scenario_) && scenario_.rejuvenation && !scenario_.rejuvenation->safe;
    return {.settled = true,
            .memory = lasting                              ? batches_->plan().horizon / 2
                      : most_moves_per_time(scenario_) > 0 ? pilot_.memory
                                                           : 0,
            .warmup = kInfinity,
            .doubt = 1,
            .levels = reporting_.levels,
            .solvable = reporting_.solvable,
            .weighting = batches_->weighting()};
  }

  [[nodiscard]] std::optional<stats::Mean> steady_wait() const {
    const Batches sample(batches_->runs(), 1, false);
    if (sample.groups() < 2 || sample.few_episodes(&Tally::first_outages)) return std::nullopt;
    return sample.ratio([](const Tally& batch) { return batch.duration() - batch.after_outage_time; },
                        &Tally::first_outages);
  }

  [[nodiscard]] MultiscaleResult report() const {
    const Replication& plan = batches_->plan();
    return {{.metrics = estimates_.metrics,
             .warnings = estimates_.warnings,
             .run = RunSummary{.replications = replications_,
                               .horizon = plan.horizon,
                               .warmup = plan.warmup,
                               .method = SimulationMethod::multiscale},
             .profile = profile_of(scenario_, questions_, batches_->runs(), circumstances()),
             .response_tail = response_tail(questions_, Batches(batches_->runs(), 1, false))},
            beyond_budget_ || !estimates_.episodes.empty(),
            steady_wait()};
  }

  [[nodiscard]] double remaining() const { return limit_ - budget_.spent(); }

  const Scenario& scenario_;
  const Assignment& assignment_;
  const SimulationSettings& settings_ = assignment_.settings;
  const Questions& questions_ = assignment_.questions;
  const Reporting& reporting_;
  const Pilot& pilot_;
  MultiscalePlanner planner_;
  EventBudget& budget_;
  double most_events_;
  double limit_;
  int replications_ = 0;
  PartEfforts efforts_{};
  std::optional<WeightedBatches> batches_;
  Estimates estimates_;
  bool beyond_budget_ = false;
};

}  // namespace

std::optional<MultiscaleResult> measure_multiscale(const Scenario& scenario, const Assignment& assignment,
                                                   const Reporting& reporting, const Pilot& pilot, Settling settling,
                                                   EventBudget& budget, double most_events) {
  return MultiscaleRun(scenario, assignment, reporting, pilot, settling, budget, most_events).run();
}

}  // namespace pbftsim::sim
