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

TEST(Samples, WhatIsNotAmbiguousIsRead) {
  const std::vector<std::pair<std::string, SampleSource>> files{
      {"ticket,opened,closed\n4101,2026-03-01 10:00,2026-03-01 11:30\n4102,2026-03-09 23:00,2026-03-10 01:00\n"
       "4103,2026-03-20 08:30,2026-03-20 09:45",
       {.unit = "min"}},
      {"resolved;created\n01.03.2026 11:30;01.03.2026 10:00\n10.03.2026 01:00;09.03.2026 23:00\n"
       "20.03.2026 09:45;20.03.2026 08:30",
       {}},
      {"node,severity,start,end\n7,1,3/1/2026 11:00 AM,3/1/2026 12:30 PM\n3,2,3/9/2026 11:00 PM,3/10/2026 1:00 AM\n"
       "9,1,3/20/2026 12:30 AM,3/20/2026 1:45 AM",
       {}},
      {"a,b\n1/2/26 10:00,1/2/26 11:30\n1/2/26 23:00,2/2/26 01:00\n3/2/26 8:30,3/2/26 9:45",
       {.start = "a", .end = "b", .dates = "day-first"}},
      {"start date,start time,end date,end time\n1 Mar 2026,10:00,1 Mar 2026,11:30\n9 Mar 2026,23:00,10 Mar "
       "2026,01:00\n"
       "20 Mar 2026,08:30,20 Mar 2026,09:45",
       {}},
      {"day,from,to\n2026-03-01,10:00,11:30\n2026-03-02,21:00,23:00\n2026-03-03,08:30,09:45", {}},
      {"start (h),end (h)\n10,11.5\n20,22\n40,41.25", {}},
      {"id,began,fixed,Down Time,mem\n7,2026-03-01 10:00,2026-03-01 11:30,90,8\n3,2026-03-09 23:00,2026-03-10 "
       "01:00,120,4\n"
       "5,2026-03-20 08:30,2026-03-20 09:45,75,8",
       {}},
      {"value,unit\n90,min\n2,hours\n4500,s", {}},
      {"node,took\n,min\na,90\nb,120\nc,75", {}},
      {"Repair times in minutes\n\nrepair\n90\n120\n75", {}},
      {"# took_min\n9.0e+01\n1.2e+02\n7.5e+01", {}},
      {"1h 30m\n2h\n75m", {}},
      {"1 hour and 30 minutes\n2 hours\n1 hr 15 min", {}},
      {"ticket,took\n17,1h30m0s\n12,2h0m0s\n99,1h15m0s", {}},
      {"ticket,took\n#17,PT1H30M\n#12,P0Y0M0DT2H\n#99,PT4500S", {}},
      {",took\n0,0 days 01:30:00\n1,0 days 02:00:00\n2,0 days 01:15:00.000000", {}},
      {"took\n0 days, 1:30:00\n2:00:00\n1:15:00", {}},
      {"0.01:30:00\n0-02:00:00\n01:15:00", {}},
      {"on,took\n2026-03-01,1:30:00\n2026-03-02,2:00:00\n2026-03-03,1:15:00", {}},
      {"hours,status,count\n1.5,failed,1\n2,failed,1\n1.25,failed,1", {}},
      {"hours,count\n1.5,1\n9,0\n2,1\n1.25,1", {.count = "count"}},
      {"hours,censored\n1.5,1\n2,0\n1.25,0", {.ignore = {"censored"}}},
  };
  for (const auto& [bytes, source] : files) {
    SCOPED_TRACE(bytes);
    EXPECT_NO_THROW(EXPECT_THAT(samples_in(bytes, source).times, Pointwise(DoubleNear(1e-9), {1.5, 2.0, 1.25})));
  }
  EXPECT_THAT(samples_in("hours,n\n1,3\n2,1", {.count = "n"}).times, testing::ElementsAre(1, 1, 1, 2));
}

TEST(Samples, EveryWayOfWritingTimestampsGivesTheSameTrace) {
  for (const char* bytes :
       {"date,time\n2026-03-01,08:00\n2026-03-01,09:00:00\n2026-03-01,12:00",
        "Time;Datum\n08:00;13.03.2026\n09:00;13.03.2026\n12:00;13.03.2026",
        "date,time,half\n2026-03-01 00:00:00,8:00,AM\n2026-03-01 00:00:00,9:00,AM\n2026-03-01 00:00:00,12:00,PM",
        "date,time,tz\n2026-03-01,09:00,CET\n2026-03-01,09:00,UTC\n2026-03-01,07:00,EST",
        "20260301,08:00:00\n20260301,09:00:00\n20260301,12:00:00",
        "20260301T080000Z\n20260301T090000Z\n20260301T120000Z",
        "March 1st, 2026 at 8:00 a.m.\nMar 1, 2026 9\u202FAM\nMar 1, 2026, 12:00 PM",
        "Sun, 01 Mar 2026 08:00:00 GMT\nSun, 01 Mar 2026 10:00:00 +0100\nSun, 01 Mar 2026 12:00:00 GMT",
        "Sun Mar  1 08:00:00 2026\nSun Mar  1 09:00:00 2026\nSun Mar  1 12:00:00 2026",
        "[01/Mar/2026:08:00:00 +0000]\n[01/Mar/2026:09:00:00 +0000]\n[01/Mar/2026:12:00:00 +0000]",
        "2026-03-01 08:00:00 +0000 UTC\n2026-03-01 14:30:00 +0530 IST\n2026-03-01 12:00:00 +0000 UTC",
        "id,when\n7,1-Mar-26 08:00\n3,1-Mar-26 09:00\n5,1-Mar-26 12:00", "8:00 AM\n9:00 AM\n12:00 PM"}) {
    SCOPED_TRACE(bytes);
    Samples day;
    EXPECT_NO_THROW(day = samples_in(bytes, {.period = 24}, Law::Kind::trace));
    EXPECT_THAT(day.times, Pointwise(DoubleNear(1e-9), {1, 3, 20}));
    EXPECT_NEAR(day.lead, 8, 1e-9);
  }
}

TEST(Samples, ATraceIsRefusedIfAnotherColumnCouldChangeIt) {
  for (const auto& entry : std::vector<std::pair<std::string, std::string>>{
           {"date,hour\n2026-03-01,8\n2026-03-01,9\n2026-03-02,7", "more than one column"},
           {"date,time\n2026-03-01,8h-9h\n2026-03-02,7h-8h", "more than one column"},
           {"when,requests\n2026-03-01 08:00,40\n2026-03-01 09:00,7", "may say how many"},
           {"id,what\n11,a\n14,b\n19,c", "does not look like timestamps"},
           {"01/02/2026 08:00\n02/02/2026 09:00", "order of day and month is ambiguous"},
           {"13/02/2026 08:00\n02/14/2026 09:00", "has its day first, but that of line 2"},
           {"26/03/01 08:00\n26/03/02 09:00", "with the day or with the year"},
           {"2026-03-01 08:00 CST\n2026-03-01 09:00 CST", "no time zone with one meaning"}}) {
    EXPECT_THAT([&] { samples_in(entry.first, {}, Law::Kind::trace); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(entry.second)))
        << entry.first;
  }
}

TEST(Samples, WhatIsOnlyDoubtfulRunsWithAWarning) {
  for (const auto& [bytes, doubt] : std::vector<std::pair<std::string, std::string>>{
           {"who,x\na,5\nb,9", "since no other holds numbers"},
           {"start,end,work (h)\n2026-03-01,2026-03-09,5\n2026-04-01,2026-04-02,9", "though it is not the time from"},
           {"a,b\n2026-03-01 00:00,2026-03-01 05:00\n2026-03-02 01:00,2026-03-02 10:00",
            "is taken to run from 'a' to 'b'"},
           {"repair\nsoon\n5\n9", "'soon' is taken for the column's title"}}) {
    std::vector<std::string> warnings;
    EXPECT_NEAR(parse_samples(Law::Kind::empirical, bytes, {"a.csv"}, TimeUnit::h, warnings).mean(), 7, 1e-9) << bytes;
    EXPECT_THAT(warnings, testing::Contains(testing::HasSubstr(doubt)));
  }
}

TEST(Samples, SaysWhatItReadAndWhatItPassedOver) {
  const SampleReading reading = samples_in("Repairs\n\nnode,took_min\n# by hand\na,5\nb,9").reading;
  EXPECT_EQ(reading.columns, "column 'took_min'");
  EXPECT_EQ(reading.unit, "min");
  EXPECT_EQ(reading.rows, 2);
  EXPECT_THAT(reading.passed_over,
              testing::ElementsAre("column 'node'", "line 1 ('Repairs')", "1 comment", "1 blank row"));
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
      {"repair_minutes\n<1\n60\n120", "a.csv:2: the time is '<1'"},
      {"~5\n60\n120", "a.csv:1: the time is '~5'"},
      {"repair_minutes\nsoon\n60\n120", "a.csv:2: this row is neither"},
      {"node,took\na,later\nb,60\nc,120", "a.csv:2: this row is neither"},
      {"took\n60\n#N/A\n120", "a.csv:3: the time is '#N/A'"},
      {"ticket,took\n4101,an hour\n4107,two hours", "'took' seems to hold the times"},
      {"ticket,took\n4101,1:30\n4107,2:00", "could be hours and minutes"},
      {"ticket,note\n4101,disk\n4107,fan", "does not look like durations"},
      {"x,opened,closed\n4,1/2/2026 10:00,1/2/2026 11:00", "order of day and month is ambiguous"},
      {"opened,closed\n2026-03-01 10:00,2026-03-01 11:00\n2026-03-02 10:00,\n2026-03-03,2026-03-04",
       "a.csv:3: the time is empty"},
      {"start,end\n23:00,01:00\n10:00,11:00", "a.csv:2: this row ends before it starts"},
      {"date,time\n2026-03-01,10:00:00\n2026-03-02,11:00:00", "needs durations, and not dates"},
      {"hours,event\n50,Failed\n150,Censored", "a.csv:3: column 'event' says 'Censored'"},
      {"hours,failed\n50,1\n150,0", "a.csv:3: column 'failed' says '0'"},
      {"hours,status\n50,closed\n150,Open", "a.csv:3: column 'status' says 'Open'"},
      {"hours,count\n50,288\n150,148", "'count' may say how many"},
      {"start,end,took (h)\n2026-03-01 10:00,2026-03-01 11:00,60", "is said to be in h"},
      {"P1M\nP2M", "a month has no one length"},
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
