#include "optimizer/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace pbftsim {
namespace {

using Column = std::vector<double>;

constexpr std::size_t kNeighboursPerVariable = 10;
constexpr double kFurthestNeighbour = 0.2;  // Of the ranges.

double dot(const Column& a, const Column& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// An orthonormal basis for the planes over these points, by Gram and Schmidt.
std::vector<Column> planes_over(const std::vector<Objectives>& places, std::span<const std::size_t> near) {
  std::vector<Column> basis{Column(near.size(), 1 / std::sqrt(near.size()))};
  for (std::size_t k = 0; k < places.front().size(); ++k) {
    Column column;
    for (const std::size_t i : near) column.push_back(places[i][k]);
    for (const Column& earlier : basis) {
      const double part = dot(column, earlier);
      for (std::size_t i = 0; i < column.size(); ++i) column[i] -= part * earlier[i];
    }
    const double length = std::sqrt(dot(column, column));
    if (length < 1e-9) continue;
    for (double& entry : column) entry /= length;
    basis.push_back(std::move(column));
  }
  return basis;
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

    Objectives& fitted = feasible[self].objectives = Objectives(scores[self].size());
    for (const Column& plane : planes_over(places, near)) {
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t k = 0; k < fitted.size(); ++k) fitted[k] += plane.front() * plane[i] * scores[near[i]][k];
      }
    }
  }
  return candidates;
}

}  // namespace pbftsim
