#include "tests/support/theory.hpp"

#include <cmath>

#include "tests/support/engines.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {
namespace {

Metrics known(std::initializer_list<std::pair<Metric, double>> values) {
  Metrics metrics;
  for (const auto& [metric, value] : values) metrics.set(metric, {value});
  return metrics;
}

}  // namespace

CoverageCase general_consensus(const std::string& name, const Law& consensus) {
  Scenario scenario =
      paper({{"rates.failure", 0}, {"rates.demotion", 0}, {"rates.arrival", 3}, {"cluster.queue_capacity", 5000}});
  scenario.rates.consensus = consensus;
  const double cv = consensus.kind() == Law::Kind::deterministic ? 0 : consensus.form();
  const double response = 0.2 + 3 * 0.2 * 0.2 * (1 + cv * cv) / (2 * (1 - 0.6));
  return {name, scenario, known({{Metric::response_time, response}, {Metric::queue_length, 3 * response}})};
}

CoverageCase weibull_without_demotion() {
  Scenario scenario = paper({{"rates.demotion", 0}});
  const Metrics truth = solved(scenario, {.metrics = {Metric::availability, Metric::hot_nodes}});
  scenario.rates.failure = Law::with_mean(Law::Kind::weibull, 2, 2.5);
  return {"weibull_failures", scenario, truth};
}

CoverageCase age_replacement(double age) {
  constexpr double kShape = 3;
  constexpr double kLife = 100;
  constexpr double kRepair = 10;
  constexpr double kRestart = 1;
  constexpr double kPromotion = 0.5;
  Scenario scenario = paper({{"cluster.nodes", 1},
                             {"cluster.byzantine", 0},
                             {"rates.repair", 1 / kRepair},
                             {"rates.promotion", 1 / kPromotion}});
  scenario.rates.failure = Law::with_mean(Law::Kind::weibull, kLife, kShape);
  scenario.rejuvenation = {age, Law::with_mean(Law::Kind::deterministic, kRestart), false};

  // Renewal reward: a cycle is a life that is cut off at `age`, a repair or a restart, and a promotion.
  const auto survival = [&](double time) {
    return std::exp(-std::pow(time / kLife * std::tgamma(1 + 1 / kShape), kShape));
  };
  constexpr int kSlices = 10'000;
  double up = 0;
  for (int i = 0; i < kSlices; ++i) up += survival(age * (i + 0.5) / kSlices) * age / kSlices;
  const double down = (1 - survival(age)) * kRepair + survival(age) * kRestart + kPromotion;
  return {"age_replacement", scenario,
          known({{Metric::availability, up / (up + down)},
                 {Metric::restart_frequency, survival(age) / (up + down)},
                 {Metric::restarting_nodes, kRestart * survival(age) / (up + down)}})};
}

CoverageCase long_steps() {
  const Scenario calm = paper({{"cluster.nodes", 2},
                               {"cluster.byzantine", 0},
                               {"cluster.queue_capacity", 3},
                               {"rates.arrival", 1},
                               {"rates.failure", 2}});
  Scenario busy = calm;
  busy.rates.arrival = 3;
  busy.rates.failure = 4;
  Scenario scenario = calm;
  scenario.schedule = {2000, {{1500, {3, std::nullopt, 4}}}};

  const Metrics a = solved(calm);
  const Metrics b = solved(busy);
  const auto mean = [&](Metric metric) { return 0.75 * a.value(metric) + 0.25 * b.value(metric); };
  return {"long_steps", scenario,
          known({{Metric::availability, mean(Metric::availability)},
                 {Metric::throughput, mean(Metric::throughput)},
                 {Metric::response_time, mean(Metric::queue_length) / mean(Metric::throughput)}})};
}

std::vector<CoverageCase> cases_beyond_the_chain() {
  return {general_consensus("deterministic_consensus", Law::with_mean(Law::Kind::deterministic, 0.2)),
          general_consensus("lognormal_consensus", Law::with_mean(Law::Kind::lognormal, 0.2, 1.5)),
          weibull_without_demotion(), age_replacement(50), long_steps()};
}

}  // namespace pbftsim::test
