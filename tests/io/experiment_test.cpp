#include "io/experiment/experiment.hpp"

#include <gmock/gmock.h>

#include "io/text/encoding.hpp"
#include "model/errors.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::io {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::string_view kPaper =
    "cluster:\n  nodes: 15\n  byzantine: 3\n  queue_capacity: 20\n"
    "rates:\n  arrival: 4\n  consensus: 5\n  failure: 0.5\n  repair: 10\n  demotion: 0.2\n  promotion: 8\n";

std::string edited(std::string_view from, std::string_view to) {
  std::string text(kPaper);
  return text.replace(text.find(from), from.size(), to);
}

std::string plus(std::string_view more) { return std::string(kPaper).append(more); }

Experiment read(std::string_view bytes, const Overrides& overrides = {}) {
  return parse_experiment(decode(bytes, "a.yaml"), "a.yaml", overrides);
}

void expect_scenario(const Experiment& experiment, const Scenario& expected) {
  for (const Parameter& parameter : parameters()) {
    EXPECT_DOUBLE_EQ(parameter.get(experiment.scenario), parameter.get(expected)) << parameter.path;
  }
}

void expect_errors(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { read(entry.first); }, ThrowsMessage<InputError>(HasSubstr(entry.second)));
  }
}

TEST(Experiment, EverySpellingGivesTheSameScenario) {
  std::string crlf;
  std::string utf16 = "\xFF\xFE";
  for (const char c : kPaper) {
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    utf16 += {c, '\0'};
  }
  for (const std::string& bytes :
       {plus(""), crlf, utf16, utf16.substr(2), "\xEF\xBB\xBF" + plus(""), "---\n" + plus("---\n"), plus("# caf\xE9\n"),
        edited("queue_capacity: 20", "Queue-Capacity: '020'"), edited("failure: 0.5", "failure: 2 ms"),
        edited("arrival: 4", "arrival: 4_000 / s"), edited("demotion: 0.2", "demotion: 0,2"),
        edited("repair: ", "repair:\u00A0"), plus("costs:\nsimulation:\n"),
        "$schema: a.json\nshared: &size {nodes: 15}\n" + edited("nodes: 15", "<<: *size"),
        edited("  nodes: 15\n", "  <<: &base {nodes: 15, byzantine: 1}\n"),
        edited("consensus: 5", "consensus: &five 5") + "costs: {hot: *five}"}) {
    SCOPED_TRACE(bytes);
    expect_scenario(read(bytes), test::paper());
  }
}

TEST(Experiment, ALegacyCodePageKeepsTheName) { EXPECT_EQ(read(plus("name: Z\xFCrich\n")).name, "Zürich"); }

TEST(Experiment, BareNumbersArePerTimeUnitAndUnitsAreConverted) {
  const Experiment experiment =
      read(edited("arrival: 4", "arrival: 4/ms") + "time_unit: s\nsimulation: {horizon: 2 h}");
  expect_scenario(experiment, test::paper({{"rates.arrival", 4000}}));
  EXPECT_EQ(experiment.simulation.horizon, 7200);
}

TEST(Experiment, SetEditsTheFileAndMinActiveFollowsByzantine) {
  const Experiment experiment =
      read(kPaper,
           {.assignments = {"cluster.byzantine=4", "simulation.targets=[cost, throughput]", "name=a: #b"}, .seed = 0});
  EXPECT_EQ(experiment.scenario.cluster.needed(), 13);
  EXPECT_THAT(experiment.simulation.targets, testing::ElementsAre(Metric::cost, Metric::throughput));
  EXPECT_EQ(experiment.name, "a: #b");
  EXPECT_EQ(experiment.simulation.seed, 0);
  EXPECT_EQ(read(plus("simulation: {seed: 18446744073709551615}")).simulation.seed, UINT64_MAX);
}

TEST(Experiment, ErrorsNameThePlaceTheKeyAndTheRemedy) {
  expect_errors({
      {edited("repair", "repiar"), "a.yaml:9:3: unknown key rates.repiar; did you mean rates.repair?"},
      {edited("15", "9"), "a.yaml:2:10: cluster.nodes is 9, but 3 Byzantine nodes need at least 10 (3f + 1)"},
      {edited("20\n", "20\n  min_active: 16\n"), "a.yaml:2:10: cluster.nodes is 15, but cluster.min_active needs"},
      {plus("  Repair: 3\n"), "a.yaml:12:3: duplicate key rates.repair; it is first given at a.yaml:9:3"},
      {edited("  repair: 10\n", ""), "a.yaml:5:1: rates.repair is missing"},
      {edited("repair: 10", "repair:"), "a.yaml:9:3: rates.repair is empty"},
      {edited("0.5", "-0.5"), "a.yaml:8:12: rates.failure is -0.5, but must be 0 (never) or a positive rate"},
      {edited("0.5", ".nan"), "a.yaml:8:12: rates.failure is '.nan'"},
      {edited("0.5", "3 kg"), "a.yaml:8:12: rates.failure is '3 kg', but 'kg' is not a unit of time"},
      {edited("arrival: 4", "arrival: 0"), "rates.arrival is 0, but must be a positive rate"},
      {edited("15", "15.5"), "cluster.nodes is 15.5, but must be a whole number"},
      {edited("15", "[15]"), "cluster.nodes is a list"},
      {plus("simulation: {confidence: 95}"), "simulation.confidence is 95, but must be a fraction (0.95 or 95%)"},
      {plus("simulation: {targets: [respones_time]}"), "did you mean response_time?"},
      {plus("costs: {hot: 5,5}"), "write decimals with a point"},
      {plus("simulaton: &unused {seed: 2}"), "did you mean simulation?"},
      {plus("time_unit: week"), "must be ns, us, ms, s, min, h or d"},
  });
}

TEST(Experiment, WhatIsNoExperimentIsRefused) {
  std::string laughs = "a: &a [1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (char c = 'b'; c < 'n'; ++c) {
    laughs += {c, ':', ' ', '&', c, ' ', '['};
    for (int i = 0; i < 8; ++i) laughs += {'*', static_cast<char>(c - 1), ','};
    laughs += "1]\n";
  }
  expect_errors({
      {"", "a.yaml:1:1: the file is empty"},
      {"# nothing\n", "the file is empty"},
      {"just words", "must hold keys"},
      {edited("  nodes", "\tnodes"), "a.yaml:2:1: a tab indents this line"},
      {plus("---\nname: b\n"), "a.yaml:13:1: a second document"},
      {plus("costs: {hot: 5"), "not valid YAML"},
      {plus(std::string("\0\0\0", 3)), "not a text file"},
      {",", "a.yaml:1:1"},
      {"a: &a [*a]", "inside its own anchor"},
      {std::string(1000, '['), "nesting"},
      {laughs, "aliases expanded"},
  });
}

TEST(Experiment, SweepRangesBecomeLists) {
  const auto values = [](const std::string& axis) { return read(plus("sweep: {" + axis + "}")).sweep.at(0).values; };
  using testing::ElementsAre;
  EXPECT_THAT(values("cluster.nodes: {from: 12, to: 10}"), ElementsAre(12, 11, 10));
  EXPECT_THAT(values("rates: {repair: {from: 0.1, to: 0.3, step: 0.1}}"), ElementsAre(0.1, 0.2, 0.3));
  EXPECT_THAT(values("rates.repair: {from: 1, to: 100, points: 3, scale: log}"), ElementsAre(1, 10, 100));
  EXPECT_THAT(values("rates.repair: {from: 2 ms, to: 8 ms, step: 3 ms}"), ElementsAre(0.5, 0.2, 0.125));
  EXPECT_THAT(
      read(kPaper, {.assignments = {"sweep.rates.repair.from=1", "sweep.rates.repair.to=2"}}).sweep.at(0).values,
      testing::SizeIs(11));
}

TEST(Experiment, BadSearchesAreNamed) {
  const std::string search = "optimize:\n  variables: {rates.repair: {from: 1, to: 10}}\n  ";
  expect_errors({
      {plus("sweep: {rates.repiar: [1]}"), "did you mean rates.repair?"},
      {plus("sweep: {rates.repair: []}"), "needs at least one entry"},
      {plus("sweep: {rates.repair: {from: 1, to: 2, step: 0}}"), "the step must be above 0"},
      {plus("sweep: {rates.repair: {from: 0, to: 2, scale: log}}"), "both ends must be above 0"},
      {plus("sweep: {cluster.nodes: {from: 1, to: 999}, cluster.queue_capacity: {from: 1, to: 999}}"),
       "the limit is 100000"},
      {plus("optimize: {population: 10}"), "optimize.variables is missing"},
      {plus(search + "population: 3"), "optimize.population is 3"},
      {plus(search + "constraints: {availability: {min: 99}}"), "0.95 or 95%"},
      {plus(search + "constraints: {cost: {min: 2, max: 1}}"), "must not be above the max"},
      {plus(search + "weights: {host: 0.6, repair: 0.6}"), "must not pass 1"},
  });
}

TEST(Experiment, ALawsFieldsAreDottedPaths) {
  const Experiment experiment =
      read(edited("failure: 0.5", "failure: {law: Weibull, shape: 2, mean: 1 s}"),
           {.assignments = {"rates.failure.shape=3", "rates.repair={law: uniform, from: 1, to: 3}",
                            "sweep.rates.repair.to=[4, 5]",
                            "sweep.rates={failure: {mean: {from: 1 s, to: 2 s, points: 2}}}"}});
  EXPECT_EQ(experiment.scenario.rates.failure.form(), 3);
  EXPECT_EQ(experiment.scenario.rates.repair.rate(), 0.5);
  EXPECT_EQ(experiment.sweep.at(0).parameter->path, "rates.repair.to");
  EXPECT_THAT(experiment.sweep.at(1).values, testing::ElementsAre(1000, 2000));
}

TEST(Experiment, APlainRateHasAMeanAndAStepATimeOfDay) {
  const Scenario scenario = read(plus("schedule: {period: 1 d, steps: [{at: '08:30', set: {rates.arrival: 1}}]}"),
                                 {.assignments = {"rates.repair.mean=4 ms"}})
                                .scenario;
  EXPECT_EQ(scenario.rates.repair.rate(), 0.25);
  EXPECT_EQ(scenario.schedule->steps.at(0).at, 8.5 * 3600e3);
}

TEST(Experiment, BadLawsRestartsAndSchedulesAreNamed) {
  const std::string weibull = edited("0.5", "{law: weibull, shape: 2, mean: 2}");
  expect_errors({
      {edited("0.5", "{law: wiebull}"), "did you mean weibull?"},
      {edited("0.5", "{law: weibull, mean: 2}"), "rates.failure.shape is missing"},
      {edited("0.5", "{law: gamma, mean: 2, shape: 2, cv: 1}"), "unknown key rates.failure.cv"},
      {edited("0.5", "{law: uniform, from: 3, to: 2}"), "a.yaml:8:40: rates.failure.to is 2, but must not be below"},
      {edited("0.5", "{law: empirical, file: nowhere.csv}"), "there is no file"},
      {edited("0.5", "{trace: a.csv}"), "only rates.arrival"},
      {weibull + "sweep: {rates.failure: [1]}", "did you mean rates.failure.mean?"},
      {plus("sweep: {rejuvenation.after: [1]}"), "give rejuvenation.after a value in the file too"},
      {plus("rejuvenation: {after: 7 d}"), "rejuvenation.duration is missing"},
      {plus("schedule: {period: 5, steps: [{at: 5, set: {rates.arrival: 1}}]}"), "must be less than schedule.period"},
      {plus("schedule: {period: 5, steps: [{at: 1, set: {cluster.nodes: 1}}]}"), "a step cannot set cluster.nodes"},
      {plus("schedule: {period: 5, steps: [{at: 0, set: {rates.arrival: 0}}]}"), "at 0 for its whole period"},
      {plus("simulation: {transactions: false, targets: response_time}"), "only metrics of the pools"},
  });
}

TEST(Experiment, APingTableIsMirroredAndSorted) {
  const PingTable table =
      read(plus("simulation: {platform: {bandwidth: 8 Mbps, round_trip: {west: {east: 79 ms, asia: 0.1 s}, "
                "east: {west: 76, asia: 200, east: 1}}}}"))
          .simulation.platform.table.value();
  using testing::ElementsAre;
  EXPECT_THAT(table.sites, ElementsAre("asia", "east", "west"));
  EXPECT_THAT(table.round_trip,
              ElementsAre(ElementsAre(0, 0.2, 0.1), ElementsAre(0.2, 0.001, 0.076), ElementsAre(0.1, 0.079, 0)));
  EXPECT_EQ(table.bandwidth, 1e6);
}

TEST(Experiment, BadProtocolsAndPlatformsAreNamed) {
  expect_errors({
      {plus("pbft: {block_size: 3 ms}"), "not a unit of size"},
      {plus("pbft: {faulty: {count: 4}}"), "a.yaml:12:24: pbft.faulty.count is 4, but PBFT is safe with no more than"},
      {plus("pbft: {faulty: {behaviour: silnet}}"), "did you mean silent?"},
      {edited("20\n", "20\n  min_active: 6\n") + "pbft: {sign: 0}", "at least 7 nodes to vote"},
      {edited("consensus: 5", "consensus: {by_hot_nodes: {10: 5, 11: 4}}"), "no entry for 12 hot nodes"},
      {plus("simulation: {platform: {bandwidth: 1000, round_trip: {a: {b: 1}}}}"), "needs a unit of bandwidth"},
      {plus("simulation: {platform: {bandwidth: 1 Gbps, round_trip: {a: {b: 1, c: 1}}}}"),
       "no round trip between b and c"},
  });
}

TEST(Experiment, ABadAssignmentIsNamed) {
  for (const std::string assignment : {"rates.repiar=3", "rates.repair=-1", "rates.repair", "rates.repair.x=1", "=3"}) {
    EXPECT_THAT([&] { read(kPaper, {.assignments = {assignment}}); },
                ThrowsMessage<InputError>(testing::StartsWith("--set " + assignment + ": ")));
  }
}

TEST(ExperimentFile, ASweepCanNameAnEntryOfTheScenariosOwnTable) {
  const std::string file =
      "cluster: {nodes: 5, byzantine: 1, queue_capacity: 9}\n"
      "rates: {arrival: 1, consensus: {by_hot_nodes: {4: 2, 5: 3}}, failure: 1, repair: 9, demotion: 0, promotion: "
      "9}\n";
  for (const char* sweep :
       {"sweep: {rates.consensus.by_hot_nodes.4: [7]}", "sweep: {rates: {consensus: {by_hot_nodes: {4: [7]}}}}"}) {
    Experiment experiment = read(file + sweep);
    experiment.sweep.at(0).parameter->set(experiment.scenario, experiment.sweep.at(0).values.at(0));
    EXPECT_EQ(experiment.scenario.rates.consensus.rate_with(4), 7);
    EXPECT_EQ(experiment.scenario.rates.consensus.rate_with(5), 3);
  }
  EXPECT_THROW(read(file + "sweep: {rates.consensus.by_hot_nodes.6: [7]}"), InputError);
}

}  // namespace
}  // namespace pbftsim::io
