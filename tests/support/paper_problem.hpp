// The paper's optimisation problem, and the best hypervolumes known for it.
#pragma once

#include <algorithm>
#include <cmath>

#include "optimizer/search.hpp"

namespace pbftsim::test {

inline Goals paper_goals(std::uint64_t seed) {
  return {.variables = {{find_parameter("rates.repair"), {1, 10}},
                        {find_parameter("rates.demotion"), {0.1, 30}},
                        {find_parameter("rates.promotion"), {3, 15}}},
          .budget = {.seed = seed}};
}

struct Volumes {
  double linear;  ///< Up to cost 115 and response time 10.
  double log;     ///< Up to cost 115 and a log10 of response time of 5.
};

/// For 15 nodes, from searches outside this project with an independent solver.
inline constexpr Volumes kBestKnown{313.5, 351.6};

inline std::vector<Objectives> cost_and_response(std::span<const Point> front) {
  std::vector<Objectives> points;
  for (const Point& point : front) {
    points.push_back(
        {point.evaluation.metrics.value(Metric::cost), point.evaluation.metrics.value(Metric::response_time)});
  }
  return points;
}

/// As a staircase, and not by the optimizer's own indicator.
inline double area_below(std::vector<Objectives> points, double right, double top) {
  std::ranges::sort(points);
  double area = 0;
  for (const Objectives& point : points) {
    if (point[0] >= right || point[1] >= top) continue;
    area += (right - point[0]) * (top - point[1]);
    top = point[1];
  }
  return area;
}

inline Volumes paper_volumes(std::vector<Objectives> points) {
  const double linear = area_below(points, 115, 10);
  for (Objectives& point : points) point[1] = std::log10(point[1]);
  return {linear, area_below(points, 115, 5)};
}

}  // namespace pbftsim::test
