#include "io/text/quantity.hpp"

#include <gmock/gmock.h>

#include "io/output/numbers.hpp"

namespace pbftsim::io {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Quantity, NumbersAsPeopleWriteThem) {
  const std::vector<std::pair<std::string, double>> cases{
      {"15", 15},       {"015", 15},        {" +15. ", 15},      {"0,5", 0.5},        {".5", 0.5},
      {"1e-3", 0.001},  {"1,5E3", 1500},    {"1_000", 1000},     {"1 000", 1000},     {"1\u202F000,5", 1000.5},
      {"0,125", 0.125}, {"1,000,000", 1e6}, {"1,000.5", 1000.5}, {"1.000,5", 1000.5}, {"\u22122", -2}};
  for (const auto& [text, value] : cases) EXPECT_EQ(parse_number(text), value) << text;
}

TEST(Quantity, WhatIsNoNumberIsRefused) {
  for (const char* text :
       {"", "-", ".", "nan", ".inf", "inf", "0x10", "1e", "1e999", "1 2", "1.2.3", "1,2,3", "--1", "4 ms"}) {
    EXPECT_THROW(parse_number(text), QuantityError) << text;
  }
}

TEST(Quantity, WhatIsAmbiguousNamesTheCause) {
  EXPECT_THAT([] { parse_number("1,000"); }, ThrowsMessage<QuantityError>(HasSubstr("write 1000 or 1.000")));
  EXPECT_THAT([] { parse_time("5 m", TimeUnit::ms); }, ThrowsMessage<QuantityError>(HasSubstr("ms or min")));
  EXPECT_THAT([] { parse_time("3 months", TimeUnit::ms); }, ThrowsMessage<QuantityError>(HasSubstr("in days")));
}

TEST(Quantity, CountsAndSizesThatCouldMeanTwoThingsAreRefused) {
  EXPECT_THAT([] { parse_whole("10.000"); }, ThrowsMessage<QuantityError>(HasSubstr("write 10000 or 10")));
  EXPECT_EQ(parse_whole("10.0"), 10);
  EXPECT_EQ(parse_whole("1.000.000"), 1e6);
  EXPECT_THAT([] { parse_size("1 Mb"); }, ThrowsMessage<QuantityError>(HasSubstr("write MB or Mbit")));
  EXPECT_EQ(parse_size("1 Mbit"), 125'000);
}

TEST(Quantity, TimesInSeveralUnits) {
  EXPECT_EQ(parse_time("1h 30m", TimeUnit::min), 90);
  EXPECT_EQ(parse_time("P1DT2H", TimeUnit::h), 26);
  EXPECT_EQ(parse_rate("2m30s", TimeUnit::min).per_unit, 0.4);
  for (const char* text :
       {"1y 2m", "30 min 1 h", "1 h 1 h", "P", "PT1X", "1 d :30", "1 d 1:08::30", "1 d 1:08:", "1 d 1:08:.5"})
    EXPECT_THROW(parse_time(text, TimeUnit::s), QuantityError) << text;
}

TEST(Quantity, TheWholeYearIsAllItsDays) { EXPECT_EQ(show_downtime({1.0}), "365 d a year"); }

TEST(Quantity, RatesAndMeanTimes) {
  const double monthly = 1 / (30 * 86'400'000.0);
  const std::vector<std::pair<std::string, double>> cases{{"4", 4},
                                                          {"200/s", 0.2},
                                                          {"200 / s", 0.2},
                                                          {"200 per second", 0.2},
                                                          {"200 Hz", 0.2},
                                                          {"30d", monthly},
                                                          {"30 days", monthly},
                                                          {"1/30 d", monthly},
                                                          {"1 per 30 Days", monthly},
                                                          {"250 µs", 4},
                                                          {"250us", 4},
                                                          {"0,25 ms", 4},
                                                          {"60/min", 0.001},
                                                          {"never", 0}};
  for (const auto& [text, value] : cases) EXPECT_DOUBLE_EQ(parse_rate(text, TimeUnit::ms).per_unit, value) << text;
  for (const char* text : {"0 s", "5/", "5/0 s", "5 kg", "/s"}) {
    EXPECT_THROW(parse_rate(text, TimeUnit::ms), QuantityError) << text;
  }
}

TEST(Quantity, APercentageIsTheSameDoubleAsItsFraction) {
  EXPECT_EQ(parse_fraction("99.9%"), 0.999);
  EXPECT_EQ(parse_fraction("99,99 %"), 0.9999);
}

TEST(Numbers, AreRoundedToTheIntervalAndItsEndsOutwards) {
  const Estimate estimate{2.283456, Basis::measured, Interval{2.27189, 2.29511}};
  EXPECT_EQ(show_value(Metric::response_time, estimate), "2.283");
  EXPECT_EQ(show_interval(Metric::response_time, estimate), "2.271 to 2.296");
  EXPECT_EQ(show_value(Metric::response_time, {86'352, Basis::measured, Interval{83'000, 89'700}}), "86400");
}

TEST(Numbers, NearCertaintyIsNotShownAsCertainty) {
  EXPECT_EQ(show_exact(Metric::availability, 1 - 1.64e-9), "0.99999999836");
  EXPECT_EQ(show_interval(Metric::availability, {1, Basis::rare, Interval{1 - 3.33e-5, 1}}), "at least 0.999966");
  EXPECT_EQ(show_interval(Metric::drop_probability, {0, Basis::rare, Interval{0, 3.33e-5}}), "at most 3.4e-5");
  Metrics metrics;
  metrics.set(Metric::unavailability, {1.01e-4});
  EXPECT_EQ(show_nines(metrics), "3.9 nines");
}

TEST(Quantity, SizesAndBandwidthsTellBitsFromBytes) {
  EXPECT_EQ(parse_size("200"), 200);
  EXPECT_EQ(parse_size("10 kB"), 1e4);
  EXPECT_EQ(parse_size("1,5KiB"), 1536);
  for (const char* text : {"1 Gbps", "1000Mbit/s", "125 MB/s", "125 MBps", "1 gbps", "1 Gb / s"})
    EXPECT_EQ(parse_bandwidth(text), 1.25e8) << text;
  EXPECT_THROW(parse_bandwidth("100 MBPS"), QuantityError);
}

}  // namespace
}  // namespace pbftsim::io
