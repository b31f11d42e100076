// The smallest errors that the harness is known to catch.
#include <gtest/gtest.h>

#include "tests/support/engines.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/validation.hpp"

namespace pbftsim::test {
namespace {

TEST(Harness, CatchesAnErrorOfOnePercentInARateOfThePapersDefault) {
  const SimulationSettings settings;
  const ValidationSettings judging;
  for (const char* path : {"rates.arrival", "rates.consensus", "rates.failure", "rates.repair", "rates.promotion"}) {
    for (const double factor : {0.99, 1.01}) {
      const Scenario other = paper({{path, factor * find_parameter(path)->get(paper())}});
      const Validation validation =
          validate(ctmc::solve(paper(), everything()), simulated(other, settings, everything(), judging),
                   settings.targets, judging);
      EXPECT_EQ(validation.verdict, Verdict::disagree) << path << " times " << factor;
    }
  }
}

}  // namespace
}  // namespace pbftsim::test
