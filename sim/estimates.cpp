#include "sim/estimates.hpp"

#include <algorithm>
#include <cmath>

#include "model/text.hpp"
#include "sim/readings.hpp"
#include "sim/stats/intervals.hpp"
#include "sim/stats/stopping.hpp"

namespace pbftsim::sim {
namespace {

/// What the run saw too little of, if the metric is rare.
std::string_view lacking(Metric metric, bool near_one) {
  switch (metric) {
    case Metric::availability:
      return near_one ? "outages" : "spells of service";
    case Metric::unavailability:
      return near_one ? "spells of service" : "outages";
    case Metric::drop_probability:
      return near_one ? "accepted transactions" : "drops";
    case Metric::response_time:
    case Metric::throughput:
    case Metric::queue_length:
      return "commits";
    default:
      return "moves between the pools";
  }
}

class Estimator {
 public:
  Estimator(const Scenario& scenario, const Sample& sample, const Circumstances& circumstances)
      : scenario_(scenario), sample_(sample), circumstances_(circumstances) {}

  Estimates estimate_all() && {
    for (const MetricInfo& row : kMetrics) result_.metrics.set(row.metric, estimate(row.metric));
    for (const auto& [events, names] : lacks_) {
      result_.warnings.push_back(
          text("the run saw too few ", events, " to measure ", listed(names),
               ", so there is at most a one-sided bound; raise simulation.max_events, or use solve"));
    }
    return std::move(result_);
  }

 private:
  using BoundsAt = std::function<std::optional<Interval>(double alpha)>;

  Estimate estimate(Metric metric) {
    const Definition definition = definition_of(metric, scenario_);
    const double plain = sample_.plain_ratio(definition.amount, definition.base);
    const bool by_decree = metric == Metric::repair_cost || metric == Metric::migration_cost;
    if (cannot_vary(metric, scenario_) && (circumstances_.settled || !pools_come_to_rest(scenario_) || by_decree)) {
      const double value = metric == Metric::response_time ? kInfinity : to_digits(plain, 11);  // Not 14.999999999999.
      return with_bounds(value, Basis::constant, [=](double /*alpha*/) { return Interval{value, value}; });
    }
    if (!circumstances_.settled || sample_.groups() < 2) return {plain, Basis::unsettled};

    if (const auto commits = too_few_commits(metric, plain)) return rare(metric, plain, *commits, false, nullptr);
    for (const bool near_one : {false, true}) {
      const Reading& scarce = near_one ? definition.rest : definition.amount;
      const auto episodes = scarce ? sample_.few_episodes(scarce) : std::nullopt;
      if (!episodes) continue;
      return rare(metric, plain, *episodes, near_one, [&](double alpha) -> std::optional<Interval> {
        const double most = most_of(metric, scarce, definition.base, *episodes, alpha) + unseen_effect(metric, alpha);
        if (most >= ceiling(metric)) return std::nullopt;
        return near_one ? Interval{1 - most, 1} : Interval{0, most};
      });
    }
    return measured(metric, definition, plain);
  }

  Estimate measured(Metric metric, const Definition& definition, double plain) {
    stats::Mean mean = sample_.ratio(definition.amount, definition.base);
    mean.standard_error *= circumstances_.doubt;
    const bool inside = mean.value > 0 && (!definition.rest || mean.value < 1);
    const bool varied = mean.standard_error > 1e-13 * mean.value || unseen_effect(metric, 0.5) > 0;
    if (!inside || !varied) return rare(metric, plain, 0, plain > 0.5, nullptr);
    return with_bounds(mean.value, Basis::measured, [&](double alpha) {
      const auto [low, high] = (definition.rest ? stats::probability_bounds : stats::positive_bounds)(mean, alpha);
      const double unseen = unseen_effect(metric, alpha);
      return Interval{std::max(0.0, low - unseen), std::min(std::max(ceiling(metric), mean.value), high + unseen)};
    });
  }

  Estimate rare(Metric metric, double value, int episodes, bool near_one, const BoundsAt& bounds) {
    result_.episodes[metric] = episodes;
    lacks_[lacking(metric, near_one)].emplace_back(name_of(metric));
    return bounds ? with_bounds(value, Basis::rare, bounds) : Estimate{value, Basis::rare};
  }

  [[nodiscard]] Estimate with_bounds(double value, Basis basis, const BoundsAt& bounds) const {
    Estimate estimate{value, basis, bounds(1 - circumstances_.confidence)};
    if (circumstances_.significance) {
      // Bonferroni's correction, over the metrics that could differ by chance.
      const auto tests = std::count_if(kMetrics.begin(), kMetrics.end(),
                                       [&](const MetricInfo& row) { return !cannot_vary(row.metric, scenario_); });
      estimate.plausible = bounds(*circumstances_.significance / static_cast<double>(std::max<long>(1, tests)));
    }
    return estimate;
  }

  /// For the metrics that rest on commits. A wait that outlasts the warm-up still shows the empty start.
  [[nodiscard]] std::optional<int> too_few_commits(Metric metric, double value) const {
    if (metric != Metric::response_time && metric != Metric::queue_length) return std::nullopt;
    if (const auto episodes = sample_.few_episodes(events_of(Event::consensus))) return episodes;
    if (metric == Metric::response_time && 2 * value > circumstances_.warmup) return stats::kEnoughEpisodes;
    return std::nullopt;
  }

  /// The share of the run that one episode takes up, if it lasts twice as long as the state is correlated.
  [[nodiscard]] double long_episode() const { return 2 * circumstances_.memory / sample_.total(&Tally::duration); }

  /// The most that a rare metric can be: the most episodes, each a long one or twice the size of those seen.
  [[nodiscard]] double most_of(Metric metric, const Reading& amount, const Reading& base, int episodes,
                               double alpha) const {
    const double all = sample_.total(base);
    const double seen = episodes > 0 ? 2 * sample_.total(amount) / episodes / all : 0;
    double unseen = long_episode();
    if (metric == Metric::drop_probability) unseen += 1 / all;
    if (metric == Metric::throughput) unseen = unseen * scenario_.rates.consensus.rate() + 1 / all;
    if (info(metric).dimension == Dimension::cost) unseen *= dearest_node();
    return stats::most_expected(episodes, alpha) * std::max(seen, unseen);
  }

  /// The share of the time that episodes of a rare kind could take up without showing in the sample's variance.
  [[nodiscard]] double unseen_share(const Reading& amount, double alpha) const {
    return sample_.few_episodes(amount) ? stats::most_expected(0, alpha) * long_episode() : 0;
  }

  [[nodiscard]] double dearest_node() const { return std::max(scenario_.prices.hot, scenario_.prices.warm); }

  /// How far the kinds of event that the run hardly saw could move a metric that is otherwise well measured.
  [[nodiscard]] double unseen_effect(Metric metric, double alpha) const {
    if (stops_for_good(scenario_)) return 0;
    const Rates& rates = scenario_.rates;
    const bool fails = rates.failure.happens();
    const bool demotes = rates.demotion.happens() && rates.promotion.happens() && scenario_.cluster.spares() > 0;
    const double outages = fails ? unseen_share(&Tally::down_time, alpha) : 0;
    const double backlog = outages * std::min(1.0 * scenario_.cluster.queue_capacity,
                                              1 + 2 * rates.arrival.rate() * circumstances_.memory);
    const double nodes = (fails ? unseen_share(events_of(Event::failure), alpha) : 0) +
                         (demotes ? unseen_share(events_of(Event::demotion), alpha) : 0);
    switch (metric) {
      case Metric::queue_length:
        return backlog;
      case Metric::response_time:
        return backlog / sample_.plain_ratio(events_of(Event::consensus), &Tally::duration);
      case Metric::drop_probability:
        return outages;
      case Metric::throughput:
        return std::min(rates.arrival.rate(), rates.consensus.rate()) *
               (outages + unseen_share(&Tally::dropped, alpha));
      default:
        break;
    }
    const Dimension dimension = info(metric).dimension;
    if (dimension == Dimension::cost) return nodes * dearest_node();
    return dimension == Dimension::nodes ? nodes : 0;
  }

  [[nodiscard]] double ceiling(Metric metric) const {
    switch (info(metric).dimension) {
      case Dimension::probability:
        return 1;
      case Dimension::nodes:
        return scenario_.cluster.nodes;
      case Dimension::transactions:
        return scenario_.cluster.queue_capacity;
      default:
        return kInfinity;
    }
  }

  const Scenario& scenario_;
  const Sample& sample_;
  const Circumstances& circumstances_;
  Estimates result_;
  std::map<std::string_view, std::vector<std::string>> lacks_;
};

}  // namespace

Estimates estimate_metrics(const Scenario& scenario, const Sample& sample, const Circumstances& circumstances) {
  return Estimator(scenario, sample, circumstances).estimate_all();
}

}  // namespace pbftsim::sim
