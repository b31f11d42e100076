// Lives from incidents, and laws from lives.
#include <gmock/gmock.h>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <boost/math/quadrature/exp_sinh.hpp>

#include "model/fit/coincidence.hpp"
#include "model/fit/kaplan_meier.hpp"
#include "model/fit/law_fit.hpp"
#include "model/fit/likelihood.hpp"
#include "tests/support/synthetic_logs.hpp"

namespace pbftsim::fit {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

TEST(IncidentHistory, MergesOverlapsAndCensorsWhatIsCutShort) {
  const History history = history_of({{{0, 10, 14},
                                       {0, 12, 20},
                                       {0, 30, 31, true},
                                       {0, 95, INFINITY},
                                       {1, -5, 5},
                                       {1, 40, INFINITY},
                                       {1, 46, 47, true}},
                                      4,
                                      100});
  EXPECT_THAT(history.lives, ElementsAre(FieldsAre(10, true, 1, true), FieldsAre(10, false, 1, false),
                                         FieldsAre(64, true, 1, false), FieldsAre(35, true, 1, false),
                                         FieldsAre(53, false, 1, false), FieldsAre(100, false, 2, true)));
  EXPECT_THAT(history.repairs,
              ElementsAre(FieldsAre(10, true, 1, false), FieldsAre(5, false, 1, false), FieldsAre(6, false, 1, false)));
  EXPECT_EQ(history.merged, 1);
}

template <class Distribution>
void expect_like(const Candidate& law, const Distribution& truth) {
  EXPECT_NEAR(law.log_mean(), std::log(mean(truth)), 1e-12);
  for (const double time : {0.01, 1.0, 9.0}) {
    const auto survival = [&](double at) { return at < 1e6 ? cdf(complement(truth, at)) : 0; };
    EXPECT_NEAR(law.log_density(std::log(time)), std::log(pdf(truth, time)), 1e-10);
    EXPECT_NEAR(law.log_survival(std::log(time)), std::log(survival(time)), 1e-10);
    const double rest = boost::math::quadrature::exp_sinh<double>().integrate(survival, time, kInfinity);
    EXPECT_NEAR(law.log_residual_survival(std::log(time)), std::log(rest / mean(truth)), 1e-7);
  }
}

TEST(FittedFamilies, MatchBoostsDistributions) {
  for (const double form : {0.6, 1.4}) {
    expect_like(Candidate(Law::Kind::weibull, std::log(3), form), boost::math::weibull(form, 3));
    expect_like(Candidate(Law::Kind::gamma, std::log(3), form), boost::math::gamma_distribution<>(form, 3));
    expect_like(Candidate(Law::Kind::lognormal, std::log(3), form), boost::math::lognormal(std::log(3), form));
  }
}

TEST(LawFitting, SolvesTheLikelihoodEquations) {
  // So many that they are condensed. Uncensored, the lognormal law has the moments of the logarithms, and the gamma
  // law the plain mean. The Weibull shape makes the mean logarithm, weighted by time^shape, exceed the plain one by
  // 1/shape.
  sim::RandomStream random({5, 0, 0, 0});
  Spells spells(5000);
  for (Spell& spell : spells) spell.time = 40 * random.exponential() * std::sqrt(random.exponential());
  const auto mean_of = [&](auto term) {
    double sum = 0;
    for (const Spell& spell : spells) sum += term(spell.time) / 5000;
    return sum;
  };
  const LawFits fits = fit_laws(spells);
  const double mu = mean_of([](double time) { return std::log(time); });
  const double sigma = std::sqrt(mean_of([=](double time) { return std::pow(std::log(time) - mu, 2); }));
  EXPECT_NEAR(std::log(fits.find(Law::Kind::lognormal)->scale.value), mu, 1e-5);
  EXPECT_NEAR(fits.find(Law::Kind::lognormal)->form.value, sigma, 1e-5);
  // The profile of mu falls by n/2 log(1 + (gap / sigma)^2).
  EXPECT_NEAR(std::log(fits.find(Law::Kind::lognormal)->scale.interval.high) - mu,
              sigma * std::sqrt(std::expm1(3.841458821 / 5000)), 1e-5);
  EXPECT_NEAR(fits.find(Law::Kind::gamma)->mean.value / mean_of([](double time) { return time; }), 1, 1e-5);
  const double shape = fits.find(Law::Kind::weibull)->form.value;
  const double weighted = mean_of([=](double time) { return std::pow(time, shape) * std::log(time); }) /
                          mean_of([=](double time) { return std::pow(time, shape); });
  EXPECT_NEAR(weighted - mu, 1 / shape, 1e-5);
}

TEST(LawFitting, WithNoFailureGivesTheRuleOfThree) {
  const LawFits fits = fit_laws(Spells{{100, false, 30}});
  EXPECT_EQ(fits.laws.size(), 1);
  EXPECT_NEAR(fits.mean.interval.low, 3000 / 2.995732, 1e-3);
}

TEST(LawFitting, FindsAgingWhateverTheAgesAtTheStart) {
  for (const StartAges ages : {StartAges::fresh, StartAges::steady}) {
    const LawFits fits = fit_laws(history_of(test::synthetic_log(2.5, 3000, 1.2, ages, 1)).lives);
    const LawFit& weibull = *fits.find(Law::Kind::weibull);
    EXPECT_EQ(weibull.ages, ages);
    EXPECT_NEAR(weibull.form.value, 2.5, 0.25);
    EXPECT_NEAR(weibull.mean.value, 1, 0.04);
    EXPECT_TRUE(fits.ages());
  }
}

TEST(LawFitting, KeepsThePlainMeanWhereNoLawHasIt) {
  Spells spells;  // A thousand quick repairs, and ten that hold most of the downtime.
  for (int i = 0; i < 1010; ++i) spells.push_back({i < 10 ? 1000 : 1 + i / 1000.0});
  const LawFits fits = fit_laws(spells);
  EXPECT_TRUE(fits.mean_is_plain);
  EXPECT_NEAR(fits.mean.value, (10 * 1000 + 1509.5) / 1010, 1e-9);
}

TEST(KaplanMeier, MultipliesTheSharesThatSurvive) {
  const std::vector<SurvivalStep> steps = kaplan_meier({{3}, {1, true, 2}, {2, false}, {3, false}, {4}});
  ASSERT_EQ(steps.size(), 3);
  EXPECT_DOUBLE_EQ(steps[0].survival, 4.0 / 6);
  EXPECT_DOUBLE_EQ(steps[1].survival, 4.0 / 6 * 2 / 3);
  EXPECT_EQ(steps[2].survival, 0);
}

TEST(Coincidences, AreToldFromChanceAndFromRounding) {
  const auto of = [](const IncidentLog& log) { return coincidence_of(history_of(log).failures, log, 1.0 / 1440); };
  IncidentLog log = test::synthetic_log(1, 4, 100, StartAges::steady, 2);
  for (Incident& incident : log.incidents) incident = {incident.node, 30 * incident.start, 30 * incident.end};
  log.length *= 30;
  EXPECT_FALSE(of(log).beyond_chance);

  IncidentLog by_days = log;  // A tenth of the days have a failure of another node.
  for (Incident& incident : by_days.incidents) incident.start = incident.end = std::floor(incident.start);
  EXPECT_NEAR(of(by_days).by_chance, 0.095, 0.02);
  EXPECT_FALSE(of(by_days).beyond_chance);

  const double before = static_cast<double>(history_of(log).failures.size());
  for (std::size_t node = 0; node < 30; ++node)
    log.incidents.push_back({node % 3, 100.5 + 200 * std::floor(node / 3.0), 2999});
  EXPECT_TRUE(of(log).beyond_chance);
  EXPECT_DOUBLE_EQ(of(log).together, 30 / (before + 30));
}

}  // namespace
}  // namespace pbftsim::fit
