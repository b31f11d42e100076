#include "io/sheet/samples.hpp"

#include <gmock/gmock.h>

#include "io/text/encoding.hpp"
#include "model/errors.hpp"

namespace pbftsim::io {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

Samples samples_in(std::string_view bytes, SampleSource source = {}, Law::Kind kind = Law::Kind::empirical) {
  source.file = "a.csv";
  std::vector<std::string> warnings;
  return parse_samples(kind, decode(bytes, "a.csv"), source, TimeUnit::h, warnings).samples();
}

TEST(Samples, EveryWayOfSavingGivesTheSameDurations) {
  const std::vector<std::pair<std::string, SampleSource>> files{
      {"1.5\n2\n1.25", {}},
      {"\xEF\xBB\xBFrepair\r\n1.5\r\n\r\n2\r\n1.25\r\n\r\n", {}},
      {std::string("\xFF\xFE"
                   "1\0.\0"
                   "5\0\n\0"
                   "2\0\n\0"
                   "1\0.\0"
                   "2\0"
                   "5\0",
                   22),
       {}},
      {"Repairs of 2026\n\nrepair\n1,5\n2\n1,25\n", {}},
      {"repair\n1,5\n2,0\n1,250\n", {}},
      {"1,5\n2,0\n1,25\n", {.column = "1"}},
      {"Repairs, March;;\nnode;Duration (min);note\na;90;\"x; \"\"y\"\"\nz\"\n;;\nb;120;\nc;75,0;ok\n", {}},
      {"when\tnode\trepair_seconds\n2026-01-02\tn\t5400\n2026-01-03\tn\t7 200\n2026-01-04\tn\t4500\n", {}},
      {"id,Repair Time [min]\n1,90\n2,120\n3,75\n", {.column = "repair time"}},
      {"took（min）\n９０\n120\n75", {}},
      {"on;took\n05.01.2026;1,5\n6 Feb 2026;2\n07.03.2026;1,25", {}},
      {"Minutes to repair\n90\n120\n75", {}},
      {"tookSeconds\n5400\n7200\n4500", {}},
      {"Dauer (Min.) *\n90\n120\n75", {}},
      {"min time\n1.5\n2\n1.25", {}},
      {"1,90\n2,120\n3,75\n", {.column = "2", .unit = "min"}},
      {"sep=;\n# by hand\n90 min\n2h\n1:15:00\n", {}},
      {"node,took\na,\"1,5\"\nb,2\nc,\"1,25\"\n", {}},
  };
  for (const auto& [bytes, source] : files) {
    SCOPED_TRACE(bytes);
    EXPECT_THAT(samples_in(bytes, source).times, Pointwise(DoubleNear(1e-12), {1.5, 2.0, 1.25}));
  }
}

TEST(Samples, ATraceIsSortedAndItsLoopIsClosed) {
  for (const char* bytes :
       {"8\n9\n12", "n,time\n1,2026-03-01T12:00:00Z\n2,2026-03-01T10:00:00+01:00\n3,2026-03-01 03:00 -0500",
        "2026/03/01 08:00:00,000\n2026/03/01 09:00:00,000\n2026/03/01 12:00:00"}) {
    SCOPED_TRACE(bytes);
    EXPECT_THAT(samples_in(bytes, {}, Law::Kind::trace).times, Pointwise(DoubleNear(1e-9), {1, 3, 2}));
    const Samples day = samples_in(bytes, {.period = 24}, Law::Kind::trace);
    EXPECT_THAT(day.times, Pointwise(DoubleNear(1e-9), {1, 3, 20}));
    EXPECT_NEAR(day.lead, 8, 1e-9);
  }
}

TEST(Samples, UnixTimesAndSpreadsheetDatesNeedAUnit) {
  for (const char* bytes : {"1773476130\n1773479730", "46095.25\n46095.5"}) {
    EXPECT_THAT([&] { samples_in(bytes, {}, Law::Kind::trace); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("give unit:")));
  }
  EXPECT_NEAR(samples_in("46095.25\n46095.5", {.unit = "d"}, Law::Kind::trace).mean, 6, 1e-9);
}

TEST(Samples, GapsAndTimesAcrossMidnightAreNoTrace) {
  for (const char* bytes : {"10\n5\n15\n10", "23:59:40\n23:59:50\n00:00:00\n00:00:10"}) {
    EXPECT_THAT([&] { samples_in(bytes, {}, Law::Kind::trace); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("go up and down")));
  }
}

TEST(Samples, AUnitThatIsAssumedIsSaid) {
  std::vector<std::string> warnings;
  parse_samples(Law::Kind::empirical, "took (h)\n5", {"a.csv"}, TimeUnit::s, warnings);
  parse_samples(Law::Kind::empirical, "took\n5", {"b.csv"}, TimeUnit::s, warnings);
  EXPECT_THAT(warnings,
              testing::ElementsAre(testing::StartsWith("b.csv names no unit, so its numbers are taken in s")));
}

TEST(Samples, WhatIsAmbiguousOrWrongIsNamedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a.csv:1: this file holds no times"},
      {"1,5\n2,5\n", "a.csv:1: '1,5' could be one number"},
      {"id;took\n1;5\n2;6\n", "a.csv:1: more than one column could hold the times; give column: with 'id' or 'took'"},
      {"took\n5\n\n\"1,000\"\n", "a.csv:4: the time is '1,000', but its comma is ambiguous"},
      {"n;took\na;1,5\nb;1.250\n", "a.csv:3: the time is '1.250', but other rows have decimal commas"},
      {"took (m)\n5\n", "a.csv:1: the title is 'took (m)'"},
      {"5\n1:30\n", "a.csv:2: the time is '1:30', but that could be hours and minutes"},
      {"5\n-1\n", "a.csv:2: the time is '-1'"},
      {"5\nsoon\n6\n", "a.csv:2: the time is 'soon'"},
      {"took\nn/a\n6\n", "a.csv:2: this row is neither"},
      {"n,took\na,5\nb,\nc,6\n", "a.csv:3: the time is empty"},
      {"n,took\na,5\nb,1,5\nc,6\n", "a.csv:3: the time is '1', but the row has more cells"},
      {"n,took\na,5\nb,6\nTotal,11\n", "a.csv:4: the time is '11', but this row looks like a summary"},
      {"01/02/2026\n", "its order of day and month is ambiguous"},
      {"2026-02-30\n", "no valid date"},
      {"5\n\"6\n", "a.csv:2: a quote opens here"},
      {"0\n0\n", "all 0"},
      {"n,took\na,1\nb,3\nc,2\n,6\n", "a.csv:5: this time is the sum"},
      {"n,took\na,1\nGrand Total:,9\n", "looks like a summary"},
      {"took;n\n900;a\n3.600;b\n", "a.csv:3: the time is '3.600', but beside semicolons"},
      {"n,on,took (min)\na,2026-01-05,\nb,2026-01-06,5\nc,2026-01-07,6\n", "a.csv:2: "},
      {"n,took (min)\na,\nb,5\nc,6\n", "a.csv:2: this row is neither"},
  };
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { samples_in(entry.first); }, testing::ThrowsMessage<InputError>(testing::HasSubstr(entry.second)))
        << entry.first;
  }
}

}  // namespace
}  // namespace pbftsim::io
