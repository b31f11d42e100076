// Uncertain inputs in solve, sweep and optimize.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

/// On six validators whose failure rate comes from seven incidents.
Outcome run_uncertain(const std::string& command, const std::vector<std::string>& arguments = {}) {
  std::vector<std::string> words = on_paper(command, arguments);
  words[2] = "-";
  words.insert(words.end(), {"--format", "json"});
  return Process(words, R"(
time_unit: h
cluster: {nodes: 6, quorum: qbft, repair_crews: each, queue_capacity: 50}
rates: {arrival: 200/s, consensus: 2 ms, failure: 60 d, repair: 8 h, promotion: instant}
costs: {hot: 1, warm: 1, repair: 0}
uncertainty: {rates.failure: {seen: 7}}
optimize: {variables: {cluster.nodes: {from: 4, to: 16}}, objectives: cost, constraints: {availability: {min: 99.999%}}, generations: 5})")
      .wait();
}

// The binomial unavailability at the 5th, 50th and 95th percentiles of a gamma variate of shape 7.
void expect_the_gamma_range(const json& range, double tolerance) {
  EXPECT_NEAR(range["low"].get<double>() / 3.50e-7, 1, tolerance);
  EXPECT_NEAR(range["median"].get<double>() / 2.89e-6, 1, tolerance);
  EXPECT_NEAR(range["high"].get<double>() / 1.58e-5, 1, tolerance);
}

TEST(UncertainRates, GiveARangeAroundTheValueAsWritten) {
  const Outcome outcome = run_uncertain("solve");
  const json down = json::parse(outcome.out)["metrics"]["unavailability"];
  expect_the_gamma_range(down["range"], 0.02);
  EXPECT_EQ(down["value"],
            json::parse(run_uncertain("solve", {"uncertainty="}).out)["metrics"]["unavailability"]["value"]);
  EXPECT_EQ(run({"solve", "-", "--format", "json"}, json::parse(outcome.out)["experiment"].dump()).out, outcome.out);
  // Only the mean life matters here, so an aging node's has the same range.
  const json aging = json::parse(run_uncertain("solve", {"rates.failure={law: weibull, shape: 2, mean: 60 d}"}).out);
  expect_the_gamma_range(aging["metrics"]["unavailability"]["range"], 0.02);
}

TEST(UncertainRates, AddUpAsLognormalsDoAndNameTheLargerSource) {
  // The unavailability goes as the cube of repair over life. Factors of 2^3 and 2^4 add up to one of 2^5 in the
  // logarithms' standard deviation, and their variances are as 9 to 16.
  const json down = json::parse(
      run_uncertain("solve",
                    {"uncertainty={rates.failure: {from: 3000 d, to: 24000 d}, rates.repair: {from: 1 h, to: 16 h}}",
                     "--metrics", "unavailability"})
          .out)["metrics"]["unavailability"];
  EXPECT_NEAR(std::log2(down["range"]["high"].get<double>() / down["range"]["low"].get<double>()), 3 * 5, 0.3);
  EXPECT_NEAR(down["sources"]["rates.repair"], 16.0 / 25, 0.03);
}

TEST(Assurance, TakesNineNodesWhereSixDoAsWritten) {
  const json written = json::parse(run_uncertain("optimize").out)["recommended"];
  EXPECT_EQ(written["at"]["cluster.nodes"], 6);
  EXPECT_NEAR(written["assurance"], 0.8786, 0.005);  // The chance that the gamma variate is below 1.4488.
  const json assured = json::parse(run_uncertain("optimize", {"optimize.assurance=90%"}).out)["recommended"];
  EXPECT_EQ(assured["at"]["cluster.nodes"], 9);
  EXPECT_GE(assured["assurance"], 0.9);
}

TEST(UncertainRates, AreSimulatedDrawByDrawOrRefused) {
  const std::vector<std::string> sweep{
      "sweep.cluster.nodes=[6]", "--evaluator", "simulation", "--metrics", "unavailability",
      "simulation.precision=10%"};
  std::vector<std::string> arguments = sweep;
  arguments.emplace_back("simulation.max_events=1.5e6");
  const Outcome outcome = run_uncertain("sweep", arguments);
  expect_the_gamma_range(json::parse(outcome.out)["points"][0]["metrics"]["unavailability"]["range"], 0.3);
  EXPECT_THAT(outcome.err, HasSubstr("64 short runs"));
  arguments.back() = "simulation.max_events=1e5";
  EXPECT_THAT(run_uncertain("sweep", arguments).err, HasSubstr("times the budget; raise simulation.max_events"));
  EXPECT_EQ(run_uncertain("optimize", {"--evaluator", "simulation", "simulation.max_events=1e6"}).status, 2);
}

TEST(Assurance, IsIgnoredWithAWarningIfNothingIsUncertain) {
  const Outcome outcome = run_uncertain("optimize", {"optimize.assurance=90%", "uncertainty="});
  EXPECT_EQ(json::parse(outcome.out)["recommended"]["at"]["cluster.nodes"], 6);
  EXPECT_THAT(outcome.err, HasSubstr("optimize.assurance is ignored"));
}

TEST(UncertaintyMistakes, AreBadInput) {
  for (const auto& [change, message] : std::vector<std::pair<std::string, std::string>>{
           {"uncertainty={rates.failur: {seen: 7}}", "did you mean rates.failure?"},
           {"uncertainty.rates.failure.seen=0", "no rate can be estimated from no event"},
           {"uncertainty={cluster.nodes: {from: 4, to: 6}}", "a whole number"},
           {"uncertainty={rates.repair: {from: 2 h}}", "to is missing"},
           {"uncertainty={costs.hot: {seen: 3}}", "only a rate or a mean time"},
           {"optimize.assurance=90", "optimize.assurance is 90"}}) {
    const Outcome outcome = run_uncertain("solve", {change});
    EXPECT_EQ(outcome.status, 2) << change;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(FitCommand, WritesItsChartsAndTheContractsFields) {
  const Scratch folder;
  const Outcome outcome = run({"fit", source_file("experiments/incidents.csv"), "--nodes", "6", "--from", "2026-01-01",
                               "--to", "2026-03-12", "--unit", "d", "--format", "json", "--out", folder.path()});
  const json results = json::parse(outcome.out);
  EXPECT_EQ(results["time_unit"], "d");
  EXPECT_EQ(results["failure"]["events"], 7);
  EXPECT_NEAR(results["failure"]["laws"]["exponential"]["mean"], (6 * 70 - 3376.0 / 1440) / 7,
              1e-9);  // Less the minutes down.
  EXPECT_EQ(results["together"], 0);
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("warning")));
  for (const char* chart : {"lives-survival.svg", "lives-probability.svg", "repairs-survival.svg"})
    EXPECT_THAT(contents(folder.path(chart)), HasSubstr("lognormal")) << chart;
}

}  // namespace
}  // namespace pbftsim::test
