#include "optimizer/ranking.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <pagmo/utils/multi_objective.hpp>

namespace pbftsim {
namespace {

std::vector<Objectives> objectives_of(std::span<const Candidate> candidates, std::span<const std::size_t> indices) {
  std::vector<Objectives> points;
  for (const std::size_t i : indices) points.push_back(candidates[i].objectives);
  return points;
}

/// pagmo divides by each objective's range, so it is given only those that have one.
std::vector<double> crowding(std::vector<Objectives> front) {
  for (std::size_t k = front.front().size(); k-- > 0;) {
    if (!std::ranges::all_of(front, [&](const Objectives& point) { return point[k] == front.front()[k]; })) continue;
    for (Objectives& point : front) point.erase(point.begin() + static_cast<std::ptrdiff_t>(k));
  }
  return front.front().size() < 2 ? std::vector<double>(front.size()) : pagmo::crowding_distance(front);
}

}  // namespace

double squared_distance(const Objectives& a, const Objectives& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus(),
                            [](double x, double y) { return (x - y) * (x - y); });
}

bool covers(const Objectives& a, const Objectives& b) { return std::ranges::equal(a, b, std::less_equal()); }

std::vector<std::vector<std::size_t>> fronts_of(std::span<const Candidate> candidates) {
  std::vector<std::size_t> feasible;
  std::multimap<double, std::size_t> infeasible;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (candidates[i].feasible()) {
      feasible.push_back(i);
    } else {
      infeasible.emplace(candidates[i].violation, i);
    }
  }
  std::vector<std::vector<std::size_t>> fronts;
  if (feasible.size() == 1) fronts.push_back(feasible);
  if (feasible.size() > 1) {
    fronts = std::get<0>(pagmo::fast_non_dominated_sorting(objectives_of(candidates, feasible)));
    for (auto& front : fronts) std::ranges::transform(front, front.begin(), [&](std::size_t i) { return feasible[i]; });
  }
  for (const auto& [violation, i] : infeasible) fronts.push_back({i});
  return fronts;
}

std::vector<std::size_t> by_rank_and_crowding(std::span<const Candidate> candidates) {
  std::vector<std::size_t> order;
  for (const auto& front : fronts_of(candidates)) {
    const std::vector<double> room = crowding(objectives_of(candidates, front));
    std::vector<std::size_t> places(front.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, std::greater(), [&](std::size_t place) { return room[place]; });
    for (const std::size_t place : places) order.push_back(front[place]);
  }
  return order;
}

std::vector<Objectives> normalized(std::vector<Objectives> points) {
  for (std::size_t k = 0; !points.empty() && k < points.front().size(); ++k) {
    const auto [lowest, highest] =
        std::ranges::minmax_element(points, {}, [k](const Objectives& point) { return point[k]; });
    const double low = (*lowest)[k];
    const double range = (*highest)[k] - low;
    for (Objectives& point : points) point[k] = range > 0 ? (point[k] - low) / range : 0;
  }
  return points;
}

std::vector<std::size_t> spread_out(const std::vector<Objectives>& points, std::size_t count) {
  const std::vector<Objectives> unit = normalized(points);
  std::vector<double> gap(unit.size(), kInfinity);  // To the nearest point that is taken.
  std::vector<std::size_t> taken;
  const auto take = [&](std::size_t next) {
    if (gap[next] < 0 || taken.size() == count) return;
    taken.push_back(next);
    for (std::size_t i = 0; i < unit.size(); ++i) gap[i] = std::min(gap[i], squared_distance(unit[i], unit[next]));
    gap[next] = -1;
  };
  for (std::size_t k = 0; !unit.empty() && k < unit.front().size(); ++k) {
    take(std::ranges::min_element(unit, {}, [k](const Objectives& point) { return point[k]; }) - unit.begin());
  }
  while (taken.size() < std::min(count, unit.size())) take(std::ranges::max_element(gap) - gap.begin());
  std::ranges::sort(taken);
  return taken;
}

std::vector<Candidate> best_spread(std::span<const Candidate> candidates, std::size_t count) {
  std::vector<Candidate> best;
  for (const auto& front : fronts_of(candidates)) {
    if (best.size() == count) break;
    for (const std::size_t place : spread_out(objectives_of(candidates, front), count - best.size())) {
      best.push_back(candidates[front[place]]);
    }
  }
  return best;
}

std::vector<Candidate> best_of_each_niche(std::span<const Candidate> candidates, std::size_t count, double reach) {
  std::vector<Candidate> good = best_spread(candidates, static_cast<std::size_t>(reach * static_cast<double>(count)));
  std::erase_if(good, [](const Candidate& candidate) { return !candidate.feasible(); });
  if (good.size() <= count || good.front().objectives.size() == 1) return best_spread(candidates, count);

  std::vector<Objectives> places;
  for (const Candidate& candidate : good) places.push_back(candidate.objectives);
  places = normalized(std::move(places));
  for (Objectives& place : places) {  // Where a point lies along the front, and not how far behind it.
    const double depth = std::accumulate(place.begin(), place.end(), 0.0) / static_cast<double>(place.size());
    for (double& coordinate : place) coordinate -= depth;
  }
  std::vector<std::size_t> centres = spread_out(places, count);
  std::vector<bool> filled(centres.size());
  std::vector<Candidate> best;
  for (std::size_t i = 0; i < good.size(); ++i) {  // In the order of rank.
    const auto distance = [&](std::size_t centre) {
      return centre == i ? -1 : squared_distance(places[i], places[centre]);
    };
    const auto niche = std::ranges::min_element(centres, {}, distance) - centres.begin();
    if (!filled[niche]) best.push_back(good[i]);
    filled[niche] = true;
  }
  return best;
}

}  // namespace pbftsim
