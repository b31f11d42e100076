#include "optimizer/nsga2.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "optimizer/indicators.hpp"
#include "tests/support/paper_problem.hpp"

namespace pbftsim {
namespace {

using Problem = std::function<void(Candidate&)>;

std::vector<Candidate> front_of(const std::vector<Range>& ranges, const SearchBudget& budget, const Problem& problem) {
  const Judge judge = [&](std::span<Candidate> all, int /*generation*/) { std::ranges::for_each(all, problem); };
  return evolve(ranges, budget, Strategy::nsga2, judge).archive.front();
}

/// The area that `found` dominates, over the area that the curve does.
double share_of(const std::vector<Candidate>& found, double (*curve)(double), Range along, const Objectives& corner) {
  std::vector<Objectives> truth;
  for (const double x : along.grid(20'000)) truth.push_back({x, curve(x)});
  std::vector<Objectives> points;
  for (const Candidate& candidate : found) points.push_back(candidate.objectives);
  return test::area_below(points, corner[0], corner[1]) / test::area_below(truth, corner[0], corner[1]);
}

/// Zitzler, Deb and Thiele (2000). The front is where g = 1.
double zdt(double x, double g, double ripple) {
  return g - std::sqrt(x * g) - ripple * x * std::sin(10 * std::numbers::pi * x);
}

std::vector<Candidate> zdt_front(double ripple) {
  return front_of(std::vector<Range>(30, {0, 1}), {60, 300, 1}, [=](Candidate& c) {
    const double g = 1 + 9 * std::accumulate(c.at.begin() + 1, c.at.end(), 0.0) / 29;
    c.objectives = {c.at[0], zdt(c.at[0], g, ripple)};
  });
}

TEST(Nsga2, FindsTheConvexFrontOfZdt1) {
  EXPECT_GT(share_of(zdt_front(0), [](double x) { return zdt(x, 1, 0); }, {0, 1}, {1, 1}), 0.99);
}

TEST(Nsga2, FindsTheFivePiecesOfZdt3) {
  const std::vector<Candidate> front = zdt_front(1);
  EXPECT_GT(share_of(front, [](double x) { return zdt(x, 1, 1); }, {0, 1}, {1, 1}), 0.99);
  for (const double piece : {0.04, 0.22, 0.43, 0.635, 0.84}) {
    EXPECT_TRUE(std::ranges::any_of(front, [=](const Candidate& c) { return std::abs(c.at[0] - piece) < 0.015; }))
        << piece;
  }
}

TEST(Nsga2, FindsTheFrontOfDebsConstr) {
  // The first constraint shapes the front up to x = 2/3, and the bound y = 0 from there on.
  const auto front = front_of({{0.1, 1}, {0, 5}}, {51, 150, 1}, [](Candidate& c) {
    const double x = c.at[0];
    const double y = c.at[1];
    c.objectives = {x, (1 + y) / x};
    c.violation = std::max(0.0, 6 - y - 9 * x) + std::max(0.0, 1 + y - 9 * x);
  });
  const double share = share_of(front, [](double x) { return std::max(7 / x - 9, 1 / x); }, {7.0 / 18, 1}, {1, 9});
  EXPECT_GT(share, 0.99);
  EXPECT_LT(share, 1.0001);
}

TEST(Nsga2, WorksWithTheSmallestPopulationsAndOneObjective) {
  for (const int population : {4, 5}) {
    const auto front = front_of({{1e-3, 1e3, true}}, {population, 200, 1},
                                [](Candidate& c) { c.objectives = {std::abs(std::log(c.at[0] / 0.02))}; });
    ASSERT_EQ(front.size(), 1);
    EXPECT_NEAR(front[0].at[0], 0.02, 0.001);
  }
}

TEST(Archive, KeepsEachNonDominatedPointOnceAndRemembersItsPast) {
  Archive archive;
  archive.offer({.objectives = {2, 2}}, 0);
  archive.offer({.objectives = {2, 2}}, 0);
  archive.offer({.objectives = {0, 5}}, 1);
  archive.offer({.objectives = {1, 2}}, 2);
  archive.offer({.objectives = {0, 0}, .violation = 1}, 2);
  EXPECT_EQ(archive.front_after(0), (std::vector<Objectives>{{2, 2}}));
  EXPECT_EQ(archive.front_after(1).size(), 2);
  EXPECT_EQ(archive.front_after(2), (std::vector<Objectives>{{0, 5}, {1, 2}}));
}

TEST(Indicators, HypervolumeOfBoxes) {
  EXPECT_DOUBLE_EQ(hypervolume({{1}}, {4}), 3);
  EXPECT_DOUBLE_EQ(hypervolume({{1, 3}, {3, 1}, {0, 9}}, {4, 4}), 3 + 3 - 1);
  EXPECT_DOUBLE_EQ(hypervolume({{0, 1, 1}, {1, 0, 0}}, {2, 2, 2}), 2 + 4 - 1);
  EXPECT_NEAR(hypervolume({{0, 0, 1, 1}, {1, 1, 0, 0}}, {2, 2, 2, 2}, {0, 0, 0, 0}), 4 + 4 - 1, 0.35);
}

TEST(Indicators, SpacingIsZeroForAnEvenFront) {
  EXPECT_EQ(spacing({{0, 2}, {1, 1}, {2, 0}}), 0);
  EXPECT_DOUBLE_EQ(spacing({{0, 4}, {4, 0}, {1, 3}}), std::sqrt(16.0 / 3));  // Of the distances 2, 2 and 6.
}

TEST(Range, WholeNumbersGetEqualShares) {
  const Range range{1, 4, false, true};
  EXPECT_EQ(range.at(0.24), 1);
  EXPECT_EQ(range.at(0.26), 2);
  EXPECT_EQ(range.at(0.76), 4);
  EXPECT_EQ(range.grid(9), (std::vector<double>{1, 2, 3, 4}));
}

}  // namespace
}  // namespace pbftsim
