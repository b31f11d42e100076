// Platforms in SimGrid's XML: what they may ask for, and what is refused.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

using testing::HasSubstr;

void write_platform(const Scratch& scratch, std::string_view zone) {
  scratch.write("net.xml",
                std::string("<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>\n"
                            "<platform version='4.1'>")
                        .append(zone) +
                    "</platform>");
}

Outcome simulate_on(const Scratch& scratch, std::string_view zone) {
  write_platform(scratch, zone);
  const std::string file =
      scratch.write("a.yaml",
                    "simulation: {platform: net.xml, precision: 0.1}\n"
                    "cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}\n"
                    "rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}");
  return run({"simulate", file, "--format", "csv"});
}

TEST(Platform, OneHostIsSharedAndChangesNothing) {
  const Outcome outcome = simulate_on(Scratch(), "<zone id='z' routing='Full'><host id='only' speed='1Gf'/></zone>");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, run_on_paper("simulate", {"simulation.precision=0.1", "--format", "csv"}).out);
}

TEST(Platform, ABrokenOneIsBadInput) {
  const Scratch scratch;
  for (const char* zone : {"<zone", "<zone id='z' routing='Sideways'/>", "<zone id='z' routing='Full'/>",
                           "<zone id='z' routing='Full'><host id='a' speed='fast'/></zone>"}) {
    const Outcome outcome = simulate_on(scratch, zone);
    EXPECT_EQ(outcome.status, 2) << zone;
    EXPECT_THAT(outcome.err, HasSubstr("a.yaml:1:24: simulation.platform: cannot use the platform"));
  }
}

TEST(Platform, AMissingOneListsTheShippedOnes) {
  const Outcome outcome = run_on_paper("simulate", {"simulation.platform=moon"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("'moon'; give lan"));
}

/// Two nodes with empty messages, which commit in one round trip.
Outcome calibrate_on(const Scratch& scratch, std::string_view zone) {
  write_platform(scratch, zone);
  return run_on_paper("calibrate", {"cluster={nodes: 2, byzantine: 0, queue_capacity: 1}",
                                    "pbft={block_size: 0, vote_size: 0, sign: 0, verify: 0}",
                                    "simulation.platform=" + scratch.path("net.xml"), "--format", "json"});
}

double commit_time_in(const Outcome& outcome) { return nlohmann::json::parse(outcome.out)["commit_time"][1]["mean"]; }

std::string two_hosts(const std::string& of_link = "", const std::string& of_host = "") {
  return "<zone id='z' routing='Full'><host id='a' speed='1Gf' " + of_host + "/><host id='b' speed='1Gf'/>" +
         "<link id='l' bandwidth='1GBps' latency='10ms' " + of_link +
         "/><route src='a' dst='b'><link_ctn id='l'/></route></zone>";
}

TEST(Platform, ItsConfigWritesNoFileAndChangesNoResult) {
  const Scratch scratch;
  const std::string notes = scratch.write("notes.txt", "keep");
  const Outcome outcome =
      calibrate_on(scratch,
                   "<config><prop id='surf/precision' value='0.1'/><prop id='tracing' value='yes'/></config>"
                   "<config><prop id='tracing/filename' value='" +
                       notes + "'/></config>" + two_hosts());
  EXPECT_NEAR(commit_time_in(outcome), 20, 1e-5);
  EXPECT_EQ(contents(notes), "keep");
  EXPECT_THAT(outcome.err, HasSubstr("sets surf/precision, tracing and tracing/filename in its <config>"));
}

TEST(Platform, AProfileIsReadAndMayServeTwice) {
  const Scratch scratch;
  scratch.write("tenth.txt", "0 0.1\n");
  const Outcome outcome = calibrate_on(scratch, two_hosts("latency_file='tenth.txt'", "speed_file=\"tenth.txt\""));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(commit_time_in(outcome), 200, 1e-5);
}

TEST(Platform, WhatIsNotModelledIsRefusedWithItsCause) {
  const Scratch scratch;
  scratch.write("off.txt", "0 0\n");
  for (const auto& [zone, cause] : std::vector<std::pair<std::string, std::string>>{
           {two_hosts("", "state_file='off.txt'"), "turns 'a' off and on"},
           {two_hosts("state_file='off.txt'"), "turns 'l' off and on"},
           {"<zone id='z' routing='Wifi'><prop id='access_point' value='ap'/><host id='a' speed='1Gf'/><host id='b' "
            "speed='1Gf'/><router id='ap'/><link id='air' sharing_policy='WIFI' bandwidth='100Mbps' "
            "latency='0ms'/></zone>",
            "'air' is WiFi"}}) {
    const Outcome outcome = calibrate_on(scratch, zone);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace pbftsim::test
