// Percentiles, outages, the way from the start, and the hierarchical method.
#include <gmock/gmock.h>

#include <boost/math/special_functions/gamma.hpp>

#include "model/ctmc/exact_evaluator.hpp"
#include "optimizer/sensitivity.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/reference.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/whole_chain.hpp"

namespace pbftsim::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Scenario one_node(Changes changes) {
  Scenario scenario = paper(changes);
  scenario.cluster.nodes = 1;
  scenario.cluster.byzantine = 0;
  return scenario;
}

TEST(Detail, MatchesTheReferenceRows) {
  for (const char* name : {"paper-default", "paper-n20"}) {
    const ReferenceRow& row = reference_row(name);
    ASSERT_EQ(row.detail.size() + row.availability_at.size(), 11);
    for (const auto& [metric, value] : row.detail) {
      EXPECT_LE(relative_error(solved(row.scenario, {.metrics = {metric}}).value(metric), value), 1e-8)
          << name_of(metric);
    }
    for (const auto& [time, value] : row.availability_at) {
      EXPECT_NEAR(ctmc::solve(row.scenario, {.times = {time}}).transient.at(0).availability.value, value, 1e-9) << time;
    }
  }
}

TEST(Detail, WithoutFailuresPercentilesAreThoseOfMM1K) {
  // An arrival that finds n others waits an Erlang time of n + 1 phases. Under overload that is a sharp peak.
  for (const auto& [load, capacity] : {std::pair{0.8, 20}, {0.8, 1}, {1.0, 300}, {3.0, 600}}) {
    const Metrics metrics = solved(
        paper({{"rates.failure", 0}, {"rates.arrival", 5 * load}, {"cluster.queue_capacity", capacity}}), everything());
    for (const auto& [metric, share] : kPercentiles) {
      double within = 0;
      double all = 0;
      for (int n = 0; n < capacity; ++n) {
        all += std::pow(load, n);
        within += std::pow(load, n) * boost::math::gamma_p(n + 1, 5 * metrics.value(metric));
      }
      EXPECT_NEAR(within / all, share, 1e-8) << load << " " << capacity;
    }
  }
}

TEST(Detail, APercentileCanLieInsideAnOutageTenOrdersLonger) {
  // Transactions are so few that none waits for another. The tenth that arrive in an outage wait for the repair.
  const Metrics metrics =
      solved(one_node({{"rates.arrival", 1e-19}, {"rates.failure", 1e-10}, {"rates.repair", 9e-10}}), everything());
  EXPECT_LE(relative_error(metrics.value(Metric::response_time_p50), std::log(0.9 / 0.4) / 5), 1e-6);
  EXPECT_LE(relative_error(metrics.value(Metric::response_time_p99), std::log(0.1 / 0.01) / 9e-10), 1e-6);
}

TEST(Detail, OneNodeFollowsTheTwoStateFormulas) {
  const double month = 2.6e9;
  const Evaluation result =
      ctmc::solve(one_node({{"rates.failure", 1 / month}, {"rates.repair", 3 / month}}), everything({0, month}));
  EXPECT_LE(relative_error(result.metrics.value(Metric::mean_time_to_first_outage), month), 1e-12);
  EXPECT_LE(relative_error(result.metrics.value(Metric::mean_outage_duration), month / 3 + 1.0 / 8), 1e-12);
  EXPECT_EQ(result.transient.at(0).availability.value, 1);
  EXPECT_NEAR(result.transient.at(1).availability.value, 0.75 + 0.25 * std::exp(-4), 1e-9);
}

TEST(Detail, WithoutRepairTheFirstOutageIsASumOfRaces) {
  const Metrics metrics = solved(paper({{"rates.repair", 0}, {"rates.demotion", 0}}), everything());
  double time = 0;
  for (int hot = 15; hot >= 10; --hot) time += 1 / (0.5 * hot);
  EXPECT_LE(relative_error(metrics.value(Metric::mean_time_to_first_outage), time), 1e-12);
  EXPECT_EQ(metrics.value(Metric::response_time_p99), kInfinity);
}

TEST(Detail, ALargeChainLeavesPercentilesOutAndSaysSo) {
  Questions questions = everything();
  questions.may_skip = true;
  const Evaluation result = ctmc::solve(paper({{"cluster.nodes", 110},
                                               {"cluster.byzantine", 36},
                                               {"cluster.queue_capacity", 200},
                                               {"rates.repair", 900},
                                               {"rates.promotion", 900}}),
                                        questions);
  EXPECT_FALSE(result.metrics.has(Metric::response_time_p99));
  EXPECT_TRUE(result.metrics.has(Metric::mean_time_to_first_outage));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("--metrics")));
}

TEST(Hierarchical, IsExactForThePoolsAndNearForResponseTime) {
  for (const ReferenceRow& row : reference_rows()) {
    const Metrics metrics = solved(row.scenario, {.method = Method::hierarchical});
    EXPECT_LE(relative_error(metrics.value(Metric::response_time), row.metrics.at(Metric::response_time)), 0.025)
        << row.name;
    EXPECT_LE(relative_error(metrics.value(Metric::unavailability), row.metrics.at(Metric::unavailability)), 1e-10);
    EXPECT_EQ(metrics[Metric::response_time].basis, Basis::approximate);
    EXPECT_EQ(metrics[Metric::unavailability].basis, Basis::exact);
  }
}

TEST(Hierarchical, IsWhatARefusalPointsTo) {
  const Scenario huge = paper({{"cluster.nodes", 300}, {"cluster.byzantine", 80}, {"cluster.queue_capacity", 1000}});
  EXPECT_THAT(ctmc::solve(huge).refusal.value(), HasSubstr("Use --method hierarchical"));
}

TEST(Sensitivity, MatchesCentralDifferencesOfAnIndependentSolve) {
  const Scenario base = paper({{"cluster.nodes", 12}, {"cluster.queue_capacity", 8}});
  ctmc::ExactEvaluator solver;
  const Sensitivity result = sensitivity(base, solver);
  for (const auto& [metric, rates] : result.elasticities) {
    double sum = 0;
    for (const Setting& entry : rates) {
      const auto log_at = [&, which = metric](double factor) {
        const WholeChain chain(with_settings(base, {{entry.parameter, entry.parameter->get(base) * factor}}));
        auto m = chain.metrics(solve_sparse(chain));
        const Rates& r = chain.scenario.rates;
        m[Metric::cost] = 5 * m[Metric::hot_nodes] + 3 * m[Metric::warm_nodes] + 2 * r.repair.rate() +
                          r.demotion.rate() + 1.5 * r.promotion.rate();
        return std::log(m[which]);
      };
      EXPECT_NEAR(entry.value, (log_at(1.0001) - log_at(0.9999)) / 0.0002, 1e-7) << entry.parameter->path;
      sum += entry.value;
    }
    // Speeding everything up changes no share of time, and shortens every time in proportion.
    if (metric != Metric::cost) {
      EXPECT_NEAR(sum, metric == Metric::response_time ? -1 : 0, 1e-8);
    }
    EXPECT_GE(std::abs(rates.front().value), std::abs(rates.back().value));
  }
  EXPECT_EQ(result.one_more.at(0).at.at(0).value, 13);
}

}  // namespace
}  // namespace pbftsim::test
