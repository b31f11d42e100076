// Experiment files as programs write them, and values that may have been meant otherwise.
#include <gmock/gmock.h>

#include "io/experiment/experiment.hpp"
#include "model/errors.hpp"

namespace pbftsim::io {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Experiment small_file_with(const std::string& more) {
  return parse_experiment(
      "cluster: {nodes: 4, byzantine: 1, queue_capacity: 3}\n"
      "rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}\n" +
          more,
      "a.yaml");
}

std::string small_json_with(const std::string& capacity) {
  return "{\"name\":\"go \\ud83d\\ude80 \\/\",\n\t\"cluster\":{\"nodes\":4,\"byzantine\":1,\"queue_capacity\": " +
         capacity + R"(},"rates":{"arrival":4,"consensus":5,"failure":5e-1,"repair":10,"demotion":0.2,"promotion":8}})";
}

TEST(Json, IsReadAsPythonWritesIt) {
  const Experiment experiment = parse_experiment(small_json_with("10.000"), "a.json");
  EXPECT_EQ(experiment.name, "go \U0001F680 /");
  EXPECT_EQ(experiment.scenario.cluster.queue_capacity, 10);
  EXPECT_THAT([] { parse_experiment(small_json_with("-3"), "a.json"); },
              ThrowsMessage<InputError>(HasSubstr("a.json:2:55: cluster.queue_capacity is -3")));
}

TEST(Yaml, EachEscapeGivesUtf8) {
  EXPECT_EQ(small_file_with(R"(name: "a\_b\Nc\uFFFF")").name, "a\u00A0b\u0085c\uFFFD");
}

TEST(Doubts, AStepWithoutTheUnitOfItsEndsMustFitTheRange) {
  EXPECT_THAT([] { small_file_with("sweep: {rates.arrival: {from: 100/s, to: 400/s, step: 100}}"); },
              ThrowsMessage<InputError>(HasSubstr("give the step the unit of the ends")));
}

TEST(Doubts, AreWarnedOf) {
  for (const auto& [more, doubt] : std::vector<std::pair<std::string, std::string>>{
           {"sweep: {rates.arrival: {from: 100/s, to: 400/s, step: 0.1}}", "step has no unit"},
           {"sweep: {rates.arrival: {from: 1, to: 4, step: 10}}", "so has one point"},
           {"rejuvenation: {after: 1 d, duration: {law: uniform, from: 1, to: 3 min}}", "from has no unit"},
           {"pbft: {block_size: 1 mb}", "is taken as bytes"}}) {
    EXPECT_THAT(small_file_with(more).warnings, testing::Contains(HasSubstr(doubt)));
  }
  EXPECT_THAT(small_file_with("sweep: {rates.arrival: {from: 1, to: 4/ms, step: 1}}").warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace pbftsim::io
