// The fits against R's survreg, and how often their intervals cover the truth.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <sstream>

#include "model/fit/law_fit.hpp"
#include "tests/support/program.hpp"
#include "tests/support/synthetic_logs.hpp"

namespace pbftsim::test {
namespace {

/// Each node is watched for about one mean life, so about half of the lives are censored.
void expect_honest_fits(double shape, fit::StartAges ages) {
  constexpr int kLogs = 1000;
  double shapes = 0;
  double means = 0;
  double aging = 0;
  double censored = 0;
  for (int seed = 0; seed < kLogs; ++seed) {
    const fit::LawFits fits = fit_laws(
        history_of(synthetic_log(shape, 60, shape > 1 && ages == fit::StartAges::fresh ? 1.4 : 1, ages, seed)).lives);
    const fit::LawFit& weibull = *fits.find(Law::Kind::weibull);
    shapes += weibull.form.interval.contains(shape) ? 100.0 / kLogs : 0;
    means += weibull.mean.interval.contains(1) ? 100.0 / kLogs : 0;
    aging += weibull.form.interval.low > 1 ? 100.0 / kLogs : 0;
    censored += 100 * fits.totals.censored / (fits.totals.censored + fits.totals.events) / kLogs;
  }
  fmt::print("shape {}, {} nodes, {:.0f}% censored: shape covered {:.1f}%, mean {:.1f}%, shape above 1 {:.1f}%\n",
             shape, ages == fit::StartAges::fresh ? "new" : "mixed", censored, shapes, means, aging);
  EXPECT_NEAR(shapes, 95, 3);
  EXPECT_NEAR(means, 95, 3);
  EXPECT_TRUE(shape > 1 || aging <= 6);
}

TEST(Fit, IntervalsCoverAsTheyClaim) {
  for (const double shape : {0.7, 1.0, 2.0}) {
    for (const auto ages : {fit::StartAges::fresh, fit::StartAges::steady}) expect_honest_fits(shape, ages);
  }
}

TEST(Fit, AgreesWithSurvreg) {
  const std::string script = R"(
    lives <- read.csv("stdin")
    for (law in c("weibull", "lognormal")) {
      fit <- survival::survreg(survival::Surv(time, ended) ~ 1, lives, dist = law, rel.tolerance = 1e-13)
      cat(sprintf("%.12g", c(exp(coef(fit)), if (law == "weibull") 1 / fit$scale else fit$scale, fit$loglik[1])), "")
    })";
  for (const auto& [shape, nodes] : {std::pair{0.5, 20}, {1.0, 200}, {4.0, 40}, {2.0, 20'000}}) {
    const fit::Spells lives = history_of(synthetic_log(shape, nodes, 1.2, fit::StartAges::fresh, 9)).lives;
    std::string csv = "time,ended\n";
    for (const fit::Spell& life : lives) {
      for (int copy = 0; copy < life.count; ++copy) csv += fmt::format("{},{:d}\n", life.time, life.ended);
    }
    const Scratch folder;
    const Outcome outcome = Process({"Rscript", folder.write("fit.R", script)}, csv).wait();
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    std::istringstream figures(outcome.out);
    const fit::LawFits fits = fit_laws(lives, {fit::StartAges::fresh});
    for (const Law::Kind kind : {Law::Kind::weibull, Law::Kind::lognormal}) {
      for (const double ours :
           {fits.find(kind)->scale.value, fits.find(kind)->form.value, fits.find(kind)->log_likelihood}) {
        double theirs = 0;
        figures >> theirs;
        EXPECT_NEAR(ours / theirs, 1, 1e-5) << shape << " " << name_of(kind);
      }
    }
  }
}

}  // namespace
}  // namespace pbftsim::test
