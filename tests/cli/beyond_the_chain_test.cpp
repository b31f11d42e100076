// What the commands say of a file that is no Markov chain.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr const char* kRegularRepair = "rates.repair={law: deterministic, mean: 0.1}";

TEST(NoChain, SolveRefusesItUnlessToldToAssume) {
  for (const char* command : {"solve", "export"}) {
    const Outcome refused = run_on_paper(command, {kRegularRepair});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, testing::ContainsRegex("rates.repair has the deterministic law.*--assume-exponential"));
  }
  const Outcome assumed = run_on_paper(
      "solve", {kRegularRepair, "rejuvenation={after: 1, duration: 1}", "--assume-exponential", "--format", "json"});
  EXPECT_NEAR(json::parse(assumed.out)["metrics"]["availability"]["value"], 0.836131, 1e-6);
  EXPECT_THAT(assumed.err, HasSubstr("the chain has exponential laws"));
}

TEST(NoChain, ValidateSaysWhatAGapMeans) {
  const Outcome outcome = run_on_paper("validate", {kRegularRepair, "simulation.max_events=1e6"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, testing::ContainsRegex("cost[ \n]of[ \n]the[ \n]paper's[ \n]assumptions"));
}

TEST(NoChain, SweepAndOptimizeChooseSimulationAndSaySo) {
  for (const char* command : {"sweep", "optimize"}) {
    const Outcome outcome = run_on_paper(
        command, {kRegularRepair, "sweep.rates.repair.mean=[0.1]", "simulation.max_events=5e5",
                  "optimize={variables: {rates.repair.mean: {from: 0.05, to: 0.1}}, population: 4, generations: 1}"});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("so each point is simulated"));
  }
}

TEST(NoChain, TheExperimentInTheResultsRepeatsTheRun) {
  const Scratch files;
  const Outcome first = run_on_paper(
      "simulate",
      {"rates.repair={law: empirical, unit: us, column: took, file: " + files.write("r.csv", "took\n70\n130\n") + "}",
       "rates.arrival={period: 1, trace: " + files.write("a.csv", "0.1\n0.2\n0.7\n") + "}",
       "rates.failure={law: gamma, shape: 2, mean: 2.1}", "rates.promotion={law: exponential, mean: 0.11}",
       "rejuvenation={after: 3, duration: {law: uniform, from: 0, to: 0.2}}",
       "schedule={period: 3, steps: [{at: 1, set: {rates.failure.mean: 1.7}}]}", "simulation.max_events=6e5",
       "--format", "json"});
  ASSERT_EQ(first.status, 0) << first.err;
  EXPECT_EQ(json::parse(first.out)["profile"].size(), 24);
  EXPECT_EQ(run({"simulate", "-", "--format", "json"}, json::parse(first.out)["experiment"].dump()).out, first.out);
}

}  // namespace
}  // namespace pbftsim::test
