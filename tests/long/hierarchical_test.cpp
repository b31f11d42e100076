// The study behind the table of the hierarchical method's errors in docs/solver.md.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "sim/random/random.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/reference.hpp"

namespace pbftsim::test {
namespace {

Scenario any_scenario(sim::RandomStream& stream) {
  const auto whole = [&](int least, int most) {
    return least + static_cast<int>(stream.uniform() * (most - least + 1));
  };
  const auto between = [&](double least, double most) { return least * std::pow(most / least, stream.uniform()); };
  Scenario scenario;
  const int byzantine = whole(1, 5);
  scenario.cluster = {3 * byzantine + 1 + whole(0, 10), byzantine, whole(5, 60), {}, whole(1, 3)};
  const double failure = between(1e-4, 1);
  const double failures = failure * scenario.cluster.nodes;
  scenario.rates = {
      between(1, 6), 5, failure, failures * between(0.5, 20), failures * between(0.01, 2), failures * between(0.5, 20)};
  return scenario;
}

TEST(HierarchicalError, OverRandomScenarios) {
  sim::RandomStream stream({1, 0, 0, 0});
  std::map<Metric, std::vector<double>> errors;
  for (int i = 0; i < 400; ++i) {
    const Scenario scenario = any_scenario(stream);
    Questions questions{.metrics = {Metric::response_time, Metric::response_time_p99, Metric::drop_probability}};
    const Metrics exact = solved(scenario, questions);
    questions.method = Method::hierarchical;
    const Metrics lumped = solved(scenario, questions);
    for (const Metric metric : questions.metrics)
      errors[metric].push_back(relative_error(lumped.value(metric), exact.value(metric)));
  }
  for (auto& [metric, all] : errors) {
    std::ranges::sort(all);
    fmt::print("{}: median {:.2g}%, 95th {:.3g}%, worst {:.3g}%\n", name_of(metric), 100 * all[200], 100 * all[380],
               100 * all.back());
  }
  // What the manual tells users to rely on: half of all scenarios are as good as exact, and the mean is nearly always
  // near.
  for (const auto& [metric, all] : errors) EXPECT_LT(all[200], 1e-3) << name_of(metric);
  EXPECT_LT(errors[Metric::response_time][380], 0.025);
  EXPECT_LT(errors[Metric::response_time_p99][380], 0.25);
  EXPECT_LT(errors[Metric::drop_probability][380], 0.5);
  EXPECT_LT(errors[Metric::response_time].back(), 0.5);

  double worst = 0;
  for (const ReferenceRow& row : reference_rows()) {
    const double lumped = solved(row.scenario, {.method = Method::hierarchical}).value(Metric::response_time);
    worst = std::max(worst, relative_error(lumped, row.metrics.at(Metric::response_time)));
  }
  fmt::print("response_time on the reference rows: worst {:.2g}%\n", 100 * worst);
  EXPECT_LT(worst, 0.01);
}

}  // namespace
}  // namespace pbftsim::test
