#include "sim/estimate/estimates.hpp"

#include <algorithm>
#include <cmath>

#include "model/assumptions.hpp"
#include "model/text.hpp"
#include "sim/estimate/metric_ratios.hpp"
#include "sim/stats/intervals.hpp"
#include "sim/stats/stopping.hpp"

namespace pbftsim::sim {
namespace {

/// What the run saw too little of, if the metric is rare.
std::string_view lacking(Metric metric, bool near_one) {
  switch (metric) {
    case Metric::availability:
    case Metric::effective_availability:
      return near_one ? "outages" : "spells of service";
    case Metric::unavailability:
      return near_one ? "spells of service" : "outages";
    case Metric::drop_probability:
      return near_one ? "accepted transactions" : "drops";
    case Metric::response_time:
    case Metric::throughput:
    case Metric::queue_length:
    case Metric::commit_time:
    case Metric::messages_per_block:
      return "commits";
    case Metric::view_change_frequency:
      return "view changes";
    case Metric::outage_frequency:
    case Metric::mean_outage_duration:
      return "outages";
    case Metric::response_time_p50:
    case Metric::response_time_p95:
    case Metric::response_time_p99:
      return "slow commits";
    case Metric::restarting_nodes:
    case Metric::restart_frequency:
      return "restarts";
    default:
      return "moves between the pools";
  }
}

class Estimator {
 public:
  Estimator(const Scenario& scenario, const Batches& sample, const Circumstances& circumstances)
      : scenario_(scenario), sample_(sample), circumstances_(circumstances) {}

  Estimates estimate_all(std::span<const Metric> metrics) && {
    for (const Metric metric : metrics) {
      if (info(metric).topic == Topic::first_outage) continue;
      result_.metrics.set(metric, info(metric).topic == Topic::percentiles ? percentile(metric) : estimate(metric));
    }
    for (const auto& [events, names] : lacks_) {
      result_.warnings.push_back(
          text("the run saw too few ", events, " to measure ", listed(names),
               ", so there is at most a one-sided bound; raise simulation.max_events, or use solve"));
    }
    return std::move(result_);
  }

 private:
  Estimate estimate(Metric metric) {
    const Definition definition = definition_of(metric, scenario_);
    const double plain = sample_.plain_ratio(definition.amount, definition.base);
    const bool by_decree = metric == Metric::repair_cost || metric == Metric::migration_cost;
    if (cannot_vary(metric, scenario_) && (circumstances_.settled || !pools_come_to_rest(scenario_) || by_decree)) {
      // Sums of many steps miss a constant such as 15 in the last digits.
      return circumstances_.levels.constant(metric == Metric::response_time ? kInfinity : to_digits(plain, 11));
    }
    if (!circumstances_.settled || sample_.groups() < 2) return {plain, Basis::unsettled};

    if (const auto episodes = too_few_to_divide_by(metric, plain))
      return rare(metric, plain, *episodes, false, nullptr);
    for (const bool near_one : {false, true}) {
      const Reading& scarce = near_one ? definition.rest : definition.amount;
      const auto episodes = scarce ? sample_.few_episodes(scarce) : std::nullopt;
      if (!episodes) continue;
      return rare(metric, plain, *episodes, near_one, [&](double alpha) -> std::optional<Interval> {
        const double most = most_of(metric, scarce, definition.base, *episodes, alpha) + unseen_effect(metric, alpha);
        if (most >= ceiling(metric) || metric == Metric::commit_time || metric == Metric::messages_per_block)
          return std::nullopt;
        return near_one ? Interval{1 - most, 1} : Interval{0, most};
      });
    }
    return measured(metric, definition, plain);
  }

  Estimate measured(Metric metric, const Definition& definition, double plain) {
    stats::Mean mean = sample_.ratio(definition.amount, definition.base);
    mean.standard_error *= circumstances_.doubt;
    // Regular events can make every replication alike, and then all miss the truth by the same part of one event.
    if (regular_)
      mean.standard_error =
          std::max(mean.standard_error, magnitude(metric, mean.value) / sample_.total(&Tally::all_events));
    const bool inside = mean.value > 0 && (!definition.rest || mean.value < 1);
    const bool varied = mean.standard_error > 1e-13 * mean.value || unseen_effect(metric, 0.5) > 0;
    if (!inside || !varied) return rare(metric, plain, 0, plain > 0.5, nullptr);
    return with_bounds(mean.value, Basis::measured, [&](double alpha) {
      const auto [low, high] = (definition.rest ? stats::probability_bounds : stats::positive_bounds)(mean, alpha);
      const double unseen = unseen_effect(metric, alpha);
      return Interval{std::max(0.0, low - unseen), std::min(std::max(ceiling(metric), mean.value), high + unseen)};
    });
  }

  Estimate rare(Metric metric, double value, int episodes, bool near_one, const Levels::BoundsAt& bounds) {
    result_.episodes[metric] = episodes;
    lacks_[lacking(metric, near_one)].emplace_back(name_of(metric));
    return bounds ? with_bounds(value, Basis::rare, bounds) : Estimate{value, Basis::rare};
  }

  /// Woodruff's method: an interval for the share of transactions beyond the percentile, turned back into times.
  Estimate percentile(Metric metric) {
    if (cannot_vary(metric, scenario_) && circumstances_.settled) return circumstances_.levels.constant(kInfinity);
    const double share = std::ranges::find(kPercentiles, metric, &std::pair<Metric, double>::first)->second;
    const Histogram responses = sample_.responses();
    const double plain = responses.percentile(share);
    if (!circumstances_.settled || sample_.groups() < 2) return {plain, Basis::unsettled};

    const Reading commits = events_of(Event::consensus);
    const Reading slower = [plain](const Tally& batch) { return batch.responses.count_above(plain); };
    auto episodes = too_few_to_divide_by(Metric::response_time, sample_.plain_ratio(&Tally::response_time, commits));
    if (!episodes) episodes = sample_.few_episodes(slower);
    if (episodes) return rare(metric, plain, *episodes, false, nullptr);
    stats::Mean beyond = sample_.ratio(slower, commits);
    beyond.standard_error *= circumstances_.doubt;
    if (regular_) beyond.standard_error = std::max(beyond.standard_error, 1 / sample_.total(commits));
    if (beyond.value <= 0 || beyond.value >= 1) return rare(metric, plain, 0, false, nullptr);

    // If the truth lies beyond `plain` more often than the sample does, the sample's odds are off by that factor.
    const auto time_if = [&](double true_share) {
      const double odds = std::pow(share / (1 - share), 2) * true_share / (1 - true_share);
      return responses.percentile(true_share < 1 ? odds / (1 + odds) : 1);
    };
    return with_bounds(time_if(beyond.value), Basis::measured, [&](double alpha) {
      const auto [low, high] = stats::probability_bounds(beyond, alpha);
      const double blur = responses.resolution(plain);
      return Interval{time_if(low) - blur, time_if(high + unseen_effect(Metric::drop_probability, alpha)) + blur};
    });
  }

  [[nodiscard]] Estimate with_bounds(double value, Basis basis, const Levels::BoundsAt& bounds) const {
    return circumstances_.levels.estimate(value, basis, bounds);
  }

  /// For the metrics that rest on commits or outages. A wait that outlasts the warm-up still shows the empty start.
  [[nodiscard]] std::optional<int> too_few_to_divide_by(Metric metric, double value) const {
    if (metric == Metric::mean_outage_duration) return sample_.few_episodes(&Tally::outages);
    if (metric == Metric::messages_per_block) return sample_.few_episodes(&Tally::retired_blocks);
    if (metric != Metric::response_time && metric != Metric::queue_length && metric != Metric::commit_time)
      return std::nullopt;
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
    if (info(metric).dimension == Dimension::rate && metric != Metric::throughput) unseen = 1 / all;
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
    const bool may_stall = primary_moves(scenario_) && (fails || scenario_.pbft->faulty > 0);
    const double stalls = may_stall ? unseen_share(&Tally::stalled_time, alpha) : 0;
    const double outages = stalls + (can_go_down(scenario_) ? unseen_share(&Tally::down_time, alpha) : 0);
    const double backlog = outages * std::min(1.0 * scenario_.cluster.queue_capacity,
                                              1 + 2 * rates.arrival.rate() * circumstances_.memory);
    const double nodes = (fails ? unseen_share(events_of(Event::failure), alpha) : 0) +
                         (demotes ? unseen_share(events_of(Event::demotion), alpha) : 0) +
                         (restarts(scenario_) ? unseen_share(events_of(Event::restart), alpha) : 0);
    switch (metric) {
      case Metric::queue_length:
        return backlog;
      case Metric::response_time:
        return backlog / sample_.plain_ratio(events_of(Event::consensus), &Tally::duration);
      case Metric::commit_time:
        return stalls / sample_.plain_ratio(events_of(Event::consensus), &Tally::duration);
      case Metric::effective_availability:
        return stalls;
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
  const Batches& sample_;
  const Circumstances& circumstances_;
  bool regular_ = scenario_.pbft || !beyond_the_chain(scenario_).empty();
  Estimates result_;
  std::map<std::string_view, std::vector<std::string>> lacks_;
};

}  // namespace

Estimates estimate_metrics(const Scenario& scenario, std::span<const Metric> metrics, const Batches& sample,
                           const Circumstances& circumstances) {
  return Estimator(scenario, sample, circumstances).estimate_all(metrics);
}

}  // namespace pbftsim::sim
