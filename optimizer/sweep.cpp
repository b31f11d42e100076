#include "optimizer/sweep.hpp"

#include <utility>

namespace pbftsim {

Scenario with_settings(Scenario base, const Settings& settings) {
  for (const auto& [parameter, value] : settings) parameter->set(base, value);
  return base;
}

std::vector<Settings> places_of(const std::vector<SweepAxis>& axes) {
  std::vector<Settings> places(1);
  for (const SweepAxis& axis : axes) {
    std::vector<Settings> longer;
    for (const Settings& place : places) {
      for (const double value : axis.values) longer.emplace_back(place).push_back({axis.parameter, value});
    }
    places = std::move(longer);
  }
  return places;
}

Sweep sweep(const Scenario& base, const std::vector<SweepAxis>& axes, Evaluator& evaluator, const Progress& progress) {
  std::vector<Settings> places = places_of(axes);
  std::vector<Scenario> batch;
  for (const Settings& place : places) batch.push_back(with_settings(base, place));
  std::vector<Evaluation> evaluations = evaluator.evaluate(batch, progress);

  Sweep result{axes, {}};
  for (std::size_t i = 0; i < places.size(); ++i)
    result.points.push_back({std::move(places[i]), std::move(evaluations[i])});
  return result;
}

}  // namespace pbftsim
