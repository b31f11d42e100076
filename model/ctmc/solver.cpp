#include "model/ctmc/solver.hpp"

#include <cmath>
#include <functional>

#include "model/assumptions.hpp"
#include "model/cost.hpp"
#include "model/ctmc/from_start.hpp"
#include "model/ctmc/problem_size.hpp"
#include "model/ctmc/response_law.hpp"
#include "model/flaws.hpp"
#include "model/text.hpp"

namespace pbftsim::ctmc {
namespace {

/// Below this, what underflowed on the way could have mattered.
constexpr double kSmallestTrusted = 1e-280;
/// With less availability, the times that the levels add up could overflow.
constexpr double kLeastAvailability = 1e-200;
constexpr int kCurvePoints = 40;

class Solver {
 public:
  Solver(const Scenario& scenario, const Questions& questions, const Progress& progress, const Kernels& kernels)
      : scenario_(scenario), rates_(scenario.rates), questions_(questions), progress_(progress), kernels_(kernels) {}

  Evaluation solve() && {
    {
      const FlushSubnormals flush;
      pools_ = long_run_distribution(scenario_);
      const PoolMetrics pools = long_run(pools_.chain, pools_.probability);
      answer_pools(pools);
      if (questions_.asks(Topic::queue) || questions_.asks(Topic::percentiles)) answer_queue(pools.up);
      answer_from_start();
    }
    explain_gaps();
    return std::move(result_);
  }

 private:
  /// With the states that the way from the start passes through too.
  const PoolChain& chain() {
    if (circulates(rates_)) return pools_.chain;
    if (!chain_) chain_ = pool_chain(scenario_);
    return *chain_;
  }

  void set(Metric metric, double value, Basis basis = Basis::exact) {
    if (questions_.asks(metric)) result_.metrics.set(metric, {value, basis});
  }

  void answer_pools(const PoolMetrics& pools) {
    const Costs costs = costs_of(scenario_, pools.hot, pools.warm);
    set(Metric::availability, pools.up);
    set(Metric::unavailability, pools.down);
    set(Metric::hot_nodes, pools_.mean(std::mem_fn(&PoolState::hot)));
    set(Metric::warm_nodes, pools_.mean(std::mem_fn(&PoolState::warm)));
    set(Metric::repair_nodes, pools_.mean(std::mem_fn(&PoolState::repair)));
    set(Metric::host_cost, costs.host);
    set(Metric::repair_cost, costs.repair);
    set(Metric::migration_cost, costs.migration);
    set(Metric::cost, costs.total());
    set(Metric::restarting_nodes, 0);
    set(Metric::restart_frequency, 0);
    set(Metric::outage_frequency, pools.outages);
    set(Metric::mean_outage_duration,
        circulates(rates_) && pools.outages < kSmallestTrusted ? kUnknown : pools.down / pools.outages);
  }

  void answer_queue(double availability) {
    Queue queue{rates_.arrival.rate(), {}, scenario_.cluster.queue_capacity};
    const bool lumped = circulates(rates_) && questions_.method == Method::hierarchical;
    const Basis basis = lumped ? Basis::approximate : Basis::exact;
    // Whenever a service is up that is all but never up, it finds the queue full.
    const double trickle = circulates(rates_) ? kUnknown : 0;
    QueueSolution solution{1, trickle, 1.0 * queue.capacity, queue.capacity / trickle};
    for (const Metric metric : metrics_about({Topic::percentiles})) set(metric, solution.response_time, basis);

    if (availability >= kLeastAvailability) {
      const Environment simpler = lumped ? lumped_by_hot_nodes(chain(), pools_.probability) : always_up();
      const Environment& environment = circulates(rates_) && !lumped ? chain().environment : simpler;
      for (std::size_t i = 0; i < environment.up.size(); ++i) {
        queue.consensus.push_back(environment.up[i] ? rates_.consensus.rate_with(environment.hot[i]) : 0);
      }
      solution = solve_queue(environment, queue, questions_.asks(Topic::percentiles), kernels_,
                             [&](double done) { progress_("solving", done); });
      if (questions_.asks(Topic::percentiles)) answer_percentiles(environment, queue, solution, basis);
    }
    set(Metric::response_time, solution.response_time, basis);
    set(Metric::drop_probability, solution.drop_probability, basis);
    set(Metric::throughput, solution.throughput, basis);
    set(Metric::queue_length, solution.length, basis);
  }

  /// Without failures the pools matter to the queue only if they set its pace.
  [[nodiscard]] Environment always_up() const {
    return rates_.consensus.table().empty() ? Environment{{true}, {}, {0}} : pools_.chain.environment;
  }

  void answer_percentiles(const Environment& environment, const Queue& queue, QueueSolution& solution, Basis basis) {
    double done = 0;
    const ResponseLaw law(environment, queue.consensus, std::move(solution.seen_on_arrival),
                          [&] { progress_("finding percentiles", done); });
    double guess = solution.response_time;
    for (const auto& [metric, share] : kPercentiles) {
      const double time = questions_.asks(metric) ? law.percentile(share, guess) : kUnknown;
      if (std::isfinite(time)) guess = time;
      set(metric, time, basis);
      done += 1.0 / (kPercentiles.size() + 1);
    }
    if (!questions_.curves) return;
    const double end = law.percentile(kShareDrawn, guess);
    result_.response_tail = {{0, 1}};
    for (int i = 1; i <= kCurvePoints && std::isfinite(end); ++i) {
      result_.response_tail.push_back({end * i / kCurvePoints, law.beyond(end * i / kCurvePoints)});
    }
  }

  void answer_from_start() {
    const bool fails = rates_.failure.happens();
    if (questions_.asks(Topic::first_outage)) {
      set(Metric::mean_time_to_first_outage, fails ? time_to_first_outage(chain().environment) : kInfinity);
    }
    const auto up_at = [&](double time, double done) {
      progress_("following the start", done);
      return fails ? availability_at(chain().environment, time) : 1;
    };
    for (const double time : questions_.times) {
      const double done = static_cast<double>(result_.transient.size()) / static_cast<double>(questions_.times.size());
      result_.transient.push_back({time, {up_at(time, done)}});
    }
    if (!questions_.curves || questions_.times.empty()) return;
    for (int i = 0; i <= kCurvePoints; ++i) {  // Closer together early on, where the curve bends.
      const double time = std::ranges::max(questions_.times) * std::pow(1.0 * i / kCurvePoints, 2);
      result_.availability_curve.push_back({time, up_at(time, 1.0 * i / kCurvePoints)});
    }
  }

  /// Says why a value is missing, and sets to 0 what is too small to have kept its digits.
  void explain_gaps() {
    Metrics& metrics = result_.metrics;
    const bool fails = rates_.failure.happens();
    if (fails && !circulates(rates_)) {
      result_.warn({Concern::no_long_run, "stops",
                    text("the service stops for good: with rates.", rates_.promotion.happens() ? "repair" : "promotion",
                         " at 0 no crashed node returns, so response_time is infinite")});
      return;
    }
    std::vector<std::string> without_outages;
    for (const Metric metric : metrics.present()) {
      const double value = metrics.value(metric);
      const bool about_outages = metric == Metric::unavailability || info(metric).topic == Topic::outages ||
                                 info(metric).topic == Topic::first_outage;
      if (about_outages && !fails) {
        if (!std::isfinite(value)) without_outages.emplace_back(name_of(metric));
      } else if (!std::isfinite(value)) {
        result_.warn({Concern::out_of_range, text("no ", name_of(metric)),
                      text(name_of(metric), " has no value: computing it leaves the range of a double")});
      } else if (value < kSmallestTrusted && (about_outages || info(metric).dimension == Dimension::probability)) {
        metrics.set(metric, {0, metrics[metric].basis});
        result_.warn({Concern::out_of_range, text(name_of(metric)),
                      text(name_of(metric), " is below ", kSmallestTrusted, " and is given as 0")});
      }
    }
    if (!without_outages.empty())
      result_.warn({Concern::no_long_run, listed(without_outages),
                    "no node fails, so there is no finite " + listed(without_outages, "or")});
  }

  const Scenario& scenario_;
  const Rates& rates_;
  const Questions& questions_;
  const Progress& progress_;
  const Kernels& kernels_;
  std::optional<PoolChain> chain_;
  PoolDistribution pools_;
  Evaluation result_;
};

}  // namespace

Evaluation solve(const Scenario& scenario, const Questions& questions, const Progress& progress,
                 const Kernels& kernels) {
  if (const auto flaw = find_flaw(scenario)) return {.refusal = flaw->message};
  if (auto reason = no_chain_because(scenario)) return {.refusal = std::move(reason)};
  if (scenario.pbft || questions.asks(Topic::protocol)) {
    return {.refusal = "the chain does not run the protocol; calibrate it first, and simulate for its metrics"};
  }
  const Questions kept = affordable(scenario, questions);
  if (auto reason = refusal(scenario, kept)) return {.refusal = std::move(reason)};

  Evaluation evaluation = Solver(scenario, kept, progress, kernels).solve();
  evaluation.states = problem_size(scenario, kept).states;
  std::vector<std::string> skipped;
  std::vector<std::string> approximate;
  for (const Metric metric : questions.metrics) {
    if (!kept.asks(metric)) {
      skipped.emplace_back(name_of(metric));
    } else if (evaluation.metrics.has(metric) && evaluation.metrics[metric].basis == Basis::approximate) {
      approximate.emplace_back(name_of(metric));
    }
  }
  if (!skipped.empty()) {
    evaluation.warn(
        {Concern::left_out, listed(skipped),
         text("left out, as too slow on a chain this large: ", listed(skipped), "; ask by name with --metrics")});
  }
  if (!approximate.empty()) {
    evaluation.warn(
        {Concern::approximate, listed(approximate),
         text("the hierarchical method only approximates ", listed(approximate), "; drops can be far off")});
  }
  return evaluation;
}

}  // namespace pbftsim::ctmc
