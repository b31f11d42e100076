#include "optimizer/indicators.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <pagmo/utils/hypervolume.hpp>
#include <random>

namespace pbftsim {
namespace {

double sampled_volume(std::vector<Objectives> points, const Objectives& reference, const Objectives& ideal) {
  constexpr int kSamples = 10'000;
  std::mt19937 random;  // The same sample each time, so that a better front never scores less.
  Objectives sample(reference.size());
  int dominated = 0;
  for (int i = 0; i < kSamples; ++i) {
    for (std::size_t k = 0; k < sample.size(); ++k) {
      sample[k] = std::lerp(ideal[k], reference[k], static_cast<double>(random()) * 0x1p-32);
    }
    const auto found = std::ranges::find_if(points, [&](const Objectives& point) { return covers(point, sample); });
    if (found == points.end()) continue;
    ++dominated;
    std::iter_swap(found, points.begin() + (found - points.begin()) / 2);  // Those that cover much drift forward.
  }
  const double box =
      std::inner_product(reference.begin(), reference.end(), ideal.begin(), 1.0, std::multiplies(), std::minus());
  return box * dominated / kSamples;
}

double city_blocks(const Objectives& a, const Objectives& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus(),
                            [](double x, double y) { return std::abs(x - y); });
}

}  // namespace

double hypervolume(std::vector<Objectives> points, const Objectives& reference, const Objectives& ideal) {
  std::erase_if(points, [&](const Objectives& point) { return !std::ranges::equal(point, reference, std::less()); });
  if (points.empty()) return 0;
  if (reference.size() == 1) return reference.front() - std::ranges::min(points).front();
  if (reference.size() > kMostObjectivesForExactVolume) return sampled_volume(std::move(points), reference, ideal);
  return pagmo::hypervolume(points, false).compute(reference);
}

double spacing(std::vector<Objectives> points) {
  if (points.size() < 2) return 0;
  std::ranges::sort(points, {}, [](const Objectives& point) { return point.front(); });
  const auto size = std::ssize(points);
  std::vector<double> nearest(points.size(), kInfinity);
  for (std::ptrdiff_t i = 0; i < size; ++i) {
    for (const int step : {-1, 1}) {
      for (auto j = i + step; j >= 0 && j < size && std::abs(points[j][0] - points[i][0]) < nearest[i]; j += step) {
        nearest[i] = std::min(nearest[i], city_blocks(points[i], points[j]));
      }
    }
  }
  const double mean = std::accumulate(nearest.begin(), nearest.end(), 0.0) / static_cast<double>(size);
  double squares = 0;
  for (const double distance : nearest) squares += (distance - mean) * (distance - mean);
  return std::sqrt(squares / static_cast<double>(size - 1));
}

}  // namespace pbftsim
