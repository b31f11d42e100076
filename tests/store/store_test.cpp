#include "jobs/store/store.hpp"

#include <gmock/gmock.h>
#include <sqlite3.h>

#include "jobs/codec/bytes.hpp"
#include "jobs/store/resuming.hpp"
#include "model/ctmc/exact_evaluator.hpp"
#include "tests/support/engines.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"

namespace pbftsim::test {
namespace {

class StoreFile : public testing::Test {
 protected:
  StoreFile() { Store(file).add("key", std::string(20'000, 'v')); }

  void execute(const char* sql) const {
    sqlite3* database = nullptr;
    sqlite3_open(file.c_str(), &database);
    EXPECT_EQ(sqlite3_exec(database, sql, nullptr, nullptr, nullptr), SQLITE_OK);
    sqlite3_close(database);
  }

  void expect_refused(const std::string& reason) const {
    const std::string before = contents(file);
    EXPECT_THAT([&] { Store(file).find("key"); }, testing::ThrowsMessage<StoreError>(testing::HasSubstr(reason)));
    EXPECT_EQ(contents(file), before);
  }

  Scratch folder;
  std::string file = folder.path("store.sqlite");
};

TEST_F(StoreFile, KeepsWhatWasAdded) {
  EXPECT_EQ(Store(file).find("key").value().value, std::string(20'000, 'v'));
  EXPECT_FALSE(Store(file).find("other"));
}

TEST_F(StoreFile, ANewerOneIsLeftUntouched) {
  execute("PRAGMA user_version = 2");
  expect_refused("newer pbftsim");
}

TEST_F(StoreFile, AnotherProgramsIsLeftUntouched) {
  execute("PRAGMA application_id = 0");
  expect_refused("not a store");
}

TEST_F(StoreFile, ADamagedOneIsLeftUntouched) {
  const std::string whole = contents(file);
  std::string flipped = whole;
  flipped[whole.find("vvvv") + 9] = 'w';
  for (const std::string& bytes :
       {whole.substr(0, whole.size() / 2), flipped, std::string("not a database, but long enough for a header")}) {
    folder.write("store.sqlite", bytes);
    expect_refused("is damaged");
  }
}

TEST_F(StoreFile, AnEvaluatorComputesOnlyWhatIsNew) {
  Reuse reuse;
  const auto evaluate = [&](const Questions& questions, const std::vector<Scenario>& batch) {
    Store store(file);
    return ResumingEvaluator(std::make_unique<ctmc::ExactEvaluator>(2, questions),
                             {Recipe::Engine::exact, {{}, questions}}, store, reuse)
        .evaluate(batch, ignore_progress);
  };
  evaluate({}, {paper(), paper({{"cluster.nodes", 3}})});
  const auto again = evaluate({}, {paper({{"cluster.nodes", 11}}), paper({{"cluster.nodes", 3}}), paper()});
  EXPECT_EQ(reuse.evaluations, 2);
  EXPECT_EQ(again[0].metrics.value(Metric::cost), solved(paper({{"cluster.nodes", 11}})).value(Metric::cost));
  EXPECT_TRUE(again[1].refusal);
  EXPECT_EQ(again[2].metrics.value(Metric::cost), solved(paper()).value(Metric::cost));
  evaluate(everything(), {paper()});
  EXPECT_EQ(reuse.evaluations, 2);
}

TEST(Keys, DifferForEachNumberOfAScenario) {
  Scenario scenario = paper();
  scenario.rates.failure = Law::with_mean(Law::Kind::weibull, 2, 2);
  scenario.rates.repair = Law::between(1, 3);
  scenario.rejuvenation = {1, Law::with_mean(Law::Kind::lognormal, 1, 1)};
  scenario.pbft.emplace();
  for (const Parameter& parameter : parameters()) {
    if (!parameter.applies(scenario)) continue;
    Scenario other = scenario;
    parameter.set(other, parameter.get(scenario) + 1);
    EXPECT_NE(digest(to_bytes(other)), digest(to_bytes(scenario))) << parameter.path;
  }
}

}  // namespace
}  // namespace pbftsim::test
