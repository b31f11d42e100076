#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

TEST(Commands, ThePapersDefaultAgrees) {
  const Outcome outcome = run_on_paper("validate", {"--format", "json", "--quiet"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json result = json::parse(outcome.out);
  EXPECT_EQ(result["schema"], 1);
  EXPECT_EQ(result["verdict"], "agree");
  EXPECT_NEAR(result["metrics"]["availability"]["exact"], 0.836131, 1e-6);
  EXPECT_NEAR(result["metrics"]["response_time"]["exact"], 2.28520, 1e-5);
  // The run is sized from a variance that is itself estimated, so a seed may leave a metric inconclusive.
  const auto agrees = [](const json& metric) { return metric["verdict"] == "agree"; };
  EXPECT_GE(std::count_if(result["metrics"].begin(), result["metrics"].end(), agrees), 17);
}

TEST(Commands, InitPrintsAFileThatSolveReadsFromStandardInput) {
  const Outcome outcome = run({"solve", "-"}, run({"init"}).out);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, ContainsRegex("response_time +2.28520 +ms"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("\x1B")));
  EXPECT_EQ(outcome.err, "");
}

TEST(Commands, CsvHasARowForEachMetric) {
  EXPECT_THAT(run_on_paper("solve", {"--format", "csv"}).out,
              testing::StartsWith("metric,value,unit\navailability,0.836130845298"));
}

TEST(Commands, JsonIsTheSameForAnyNumberOfJobs) {
  for (const std::string command : {"simulate", "validate"}) {
    const auto with_jobs = [&](const char* jobs) {
      return run_on_paper(command, {"simulation.max_events=4e5", "--format", "json", "--jobs", jobs}).out;
    };
    const std::string alone = with_jobs("1");
    EXPECT_THAT(alone, HasSubstr("\"low\""));
    EXPECT_EQ(with_jobs("2"), alone);
    EXPECT_EQ(with_jobs("7"), alone);
  }
}

TEST(Commands, ARealClusterIsValidatedByTheMultiscaleMethodWithTheSameBytesForAnyJobs) {
  const auto with_jobs = [&](const char* jobs) {
    return run({"validate", source_file("experiments/capacity-plan.yaml"), "--set", "simulation.precision=10%", "--set",
                "validation.tolerance=20%", "--format", "json", "--jobs", jobs});
  };
  const Outcome alone = with_jobs("1");
  EXPECT_EQ(alone.status, 0) << alone.err;
  EXPECT_EQ(json::parse(alone.out)["run"]["method"], "multiscale");
  EXPECT_EQ(with_jobs("5").out, alone.out);
}

TEST(Commands, ATableGivesNoEstimateOfWhatTheRunDidNotSee) {
  const Outcome outcome = run({"simulate", source_file("experiments/capacity-plan.yaml"), "--set",
                               "simulation={method: plain, max_events: 1e6}"});
  EXPECT_THAT(outcome.out, testing::ContainsRegex("\navailability +unknown "));
  EXPECT_THAT(outcome.out, testing::ContainsRegex("\ndrop_probability +unknown "));
  EXPECT_THAT(outcome.out, HasSubstr("plain method"));
}

TEST(Commands, TheExperimentInTheResultsRepeatsTheRun) {
  const Outcome first = run_on_paper("simulate", {"simulation.precision=10%", "rates.failure=1.7 ms",
                                                  "name=\"Ünï\" \\ 😀", "--seed", "0", "--format", "json"});
  const Outcome again = run({"simulate", "-", "--format", "json"}, json::parse(first.out)["experiment"].dump());
  EXPECT_EQ(again.out, first.out) << again.err;
}

TEST(Commands, WithoutPromotionBothEnginesSayThatTheServiceStops) {
  for (const std::string command : {"solve", "simulate", "validate"}) {
    const Outcome outcome = run_on_paper(command, {"rates.promotion=0", "--format", "json"});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("stops for good"));
    const json metrics = json::parse(outcome.out)["metrics"];
    EXPECT_EQ(metrics["availability"]["value"], 0);
    EXPECT_TRUE(metrics["response_time"]["value"].is_null());
  }
}

TEST(Commands, AnInconclusiveValidationSaysWhatToChange) {
  const Outcome outcome = run_on_paper("validate", {"simulation.max_events=5000"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("simulation.max_events"));
}

TEST(Commands, FlagsChooseWhatIsComputed) {
  const json result =
      json::parse(run_on_paper("solve", {"--metrics", "cost,response_time_p99", "--at", "0.5,2ms", "--sensitivity",
                                         "--method", "hierarchical", "--format", "json"})
                      .out);
  EXPECT_EQ(result["metrics"].size(), 2);
  EXPECT_EQ(result["metrics"]["response_time_p99"]["approximate"], true);
  EXPECT_FALSE(result["metrics"]["cost"].contains("approximate"));
  EXPECT_EQ(result["transient"][1]["time"], 2);
  EXPECT_LT(result["sensitivity"]["unavailability"]["rates.repair"], 0);
  EXPECT_THAT(run_on_paper("solve", {"--method", "hierarchical"}).out, ContainsRegex("response_time +~2.2"));
  EXPECT_THAT(run_on_paper("solve", {"--method", "hierarchical", "--format", "csv"}).out, HasSubstr("ms,approximate"));
}

TEST(Commands, ASearchCanBoundAPercentile) {
  const Outcome outcome = run({"optimize", source_file("experiments/tail-latency.yaml"), "--set",
                               "optimize.generations=4", "--format", "json"});
  EXPECT_LE(json::parse(outcome.out)["recommended"]["metrics"]["response_time_p99"]["value"].get<double>(), 5);
}

TEST(Commands, EachHelpHasAnExample) {
  for (const std::string command :
       {"init", "solve", "simulate", "validate", "sweep", "optimize", "calibrate", "export"}) {
    EXPECT_THAT(run({"--help"}).out, HasSubstr("\n  " + command));
    EXPECT_THAT(run({command, "--help"}).out, HasSubstr("Examples:\n  pbftsim " + command));
  }
}

TEST(Commands, BadUsageExitsWithTwo) {
  const std::vector<std::pair<Outcome, std::string>> cases{
      {run({}), "no command"},
      {run({"slove"}), "did you mean solve?"},
      {run({"solve"}), "needs an experiment file"},
      {run({"solve", "missing.yaml"}), "missing.yaml: cannot read"},
      {run({"solve", "."}), "directory"},
      {run_on_paper("solve", {"--formt", "json"}), "did you mean --format?"},
      {run_on_paper("solve", {"--format", "xml"}), "table, json or csv"},
      {run_on_paper("solve", {"--jobs", "0"}), "--jobs is 0"},
      {run_on_paper("solve", {"--seed", "-1"}), "--seed is -1"},
      {run_on_paper("solve", {"cluster.nodes=5000"}), "states"},
  };
  for (const auto& [outcome, message] : cases) {
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(outcome.out, "");
  }
}

}  // namespace
}  // namespace pbftsim::test
