#include "sim/random/variates.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <map>

#include "sim/random/rate_integral.hpp"

namespace pbftsim::sim {
namespace {

namespace math = boost::math;

/// Kolmogorov and Smirnov's test, and the first two moments.
template <class Distribution>
void expect_fit(const Law& law, const Distribution& distribution) {
  SCOPED_TRACE(testing::Message() << name_of(law.kind()) << " " << law.form());
  EXPECT_NEAR(law.mean(), mean(distribution), 1e-12);
  EXPECT_NEAR(law.variation(), standard_deviation(distribution) / mean(distribution), 1e-9);
  Variates sampler(law, {0, 0, 0, 0});
  std::vector<double> draws(40'000);
  for (double& draw : draws) draw = sampler.draw() * law.mean();
  std::sort(draws.begin(), draws.end());
  const auto n = static_cast<double>(draws.size());
  double gap = 0;
  for (std::size_t i = 0; i < draws.size(); ++i)
    gap = std::max(gap, std::abs(cdf(distribution, draws[i]) - static_cast<double>(i) / n));
  EXPECT_LT(gap * std::sqrt(n), 2.47);  // Exceeded once in 100,000.
}

TEST(Variates, EachLawFitsBoostsDistribution) {
  using enum Law::Kind;
  expect_fit(4, math::exponential(4));
  expect_fit(Law::between(2, 7), math::uniform(2, 7));
  for (const double form : {0.4, 1.5, 3.0}) {
    expect_fit(Law::with_mean(weibull, 5, form), math::weibull(form, 5 / std::tgamma(1 + 1 / form)));
    expect_fit(Law::with_mean(gamma, 5, form), math::gamma_distribution<>(form, 5 / form));
    const double variance = std::log(1 + form * form);
    expect_fit(Law::with_mean(lognormal, 5, form), math::lognormal(std::log(5) - variance / 2, std::sqrt(variance)));
  }
  EXPECT_EQ(Variates(Law::with_mean(deterministic, 5), {0, 0, 0, 0}).draw(), 1);
}

TEST(Variates, AnEmpiricalLawDrawsEachRowEquallyOften) {
  const Law law = Law::measured(Law::Kind::empirical, {{}, {1, 3, 3, 9}, 0});
  Variates sampler(law, {0, 0, 0, 0});
  std::map<double, double> counts;
  for (int i = 0; i < 40'000; ++i) ++counts[sampler.draw() * 4];
  ASSERT_EQ(counts.size(), 3);
  double chi_squared = 0;
  for (const auto& [time, expected] : {std::pair{1, 10'000}, {3, 20'000}, {9, 10'000}})
    chi_squared += std::pow(counts[time] - expected, 2) / expected;
  EXPECT_LT(chi_squared, 23);  // With two degrees of freedom, exceeded once in 100,000.
}

TEST(Variates, ATraceLoopsFromAnyPlace) {
  // Arrivals at 2, 3 and 7 of a period of 12.
  Variates sampler(Law::measured(Law::Kind::trace, {{.period = 12}, {1, 4, 7}, 0, 2}), {0, 0, 0, 0});
  EXPECT_EQ(4 * sampler.seek(25), 1);
  EXPECT_EQ(4 * sampler.seek(4), 3);
  for (const double gap : {7, 1, 4, 7}) EXPECT_EQ(4 * sampler.draw(), gap);
}

TEST(RateIntegral, IntegratesTheRateAcrossStepsAndPeriods) {
  const RateIntegral pace({{0, 2, 1}, {2, 5, 0}, {5, 10, 4}});  // 22 in a period.
  EXPECT_DOUBLE_EQ(pace.time_for(1, 0.5), 0.5);
  EXPECT_DOUBLE_EQ(pace.time_for(1, 3), 4.5);
  EXPECT_DOUBLE_EQ(pace.time_for(33, 20 + 2 * 22 + 1), 7 + 20 + 1);
  EXPECT_DOUBLE_EQ(pace.amount_in(33, 28), 65);
}

}  // namespace
}  // namespace pbftsim::sim
