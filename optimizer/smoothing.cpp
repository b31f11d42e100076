#include "optimizer/smoothing.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace pbftsim {
namespace {

constexpr std::size_t kNeighboursPerVariable = 10;
constexpr double kFurthestNeighbour = 0.2;  // Of the ranges.

/// The least-squares plane through the neighbours' scores, at the first of them.
Objectives fitted_at_first(const std::vector<Objectives>& places, const std::vector<Objectives>& scores,
                           std::span<const std::size_t> near) {
  const auto row_of = [](const Objectives& values) {
    return Eigen::RowVectorXd::Map(values.data(), std::ssize(values));
  };
  Eigen::MatrixXd regressors(near.size(), 1 + places.front().size());
  Eigen::MatrixXd observed(near.size(), scores.front().size());
  for (Eigen::Index i = 0; i < std::ssize(near); ++i) {
    regressors.row(i) << 1, row_of(places[near[i]]);
    observed.row(i) = row_of(scores[near[i]]);
  }
  const Eigen::RowVectorXd fitted = regressors.row(0) * regressors.colPivHouseholderQr().solve(observed);
  return {fitted.begin(), fitted.end()};
}

}  // namespace

std::vector<Candidate> smoothed(std::vector<Candidate> candidates) {
  const auto feasible = std::span(candidates.begin(), std::stable_partition(candidates.begin(), candidates.end(),
                                                                            std::mem_fn(&Candidate::feasible)));

  std::vector<Objectives> places;
  std::vector<Objectives> scores;
  for (const Candidate& candidate : feasible) {
    places.push_back(candidate.at);
    scores.push_back(candidate.objectives);
  }
  places = normalized(std::move(places));
  std::vector<std::size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);

  for (std::size_t self = 0; self < places.size(); ++self) {
    const std::size_t count = kNeighboursPerVariable * places[self].size();
    if (count > places.size()) break;
    const auto distance = [&](std::size_t other) {
      return std::pair(squared_distance(places[self], places[other]), other);
    };
    std::ranges::partial_sort(order, order.begin() + static_cast<std::ptrdiff_t>(count), {}, distance);
    const auto near = std::span(order).first(count);  // It starts with the candidate itself.
    if (std::sqrt(distance(near.back()).first) > kFurthestNeighbour) continue;

    feasible[self].objectives = fitted_at_first(places, scores, near);
  }
  return candidates;
}

}  // namespace pbftsim
