#include "io/experiment_json.hpp"

#include <nlohmann/json.hpp>

namespace pbftsim::io {
namespace {

Json names_json(std::span<const Metric> metrics) {
  Json names = Json::array();
  for (const Metric metric : metrics) names.push_back(name_of(metric));
  return names;
}

Json simulation_json(const SimulationSettings& settings) {
  Json json{{"seed", settings.seed},
            {"confidence", settings.confidence},
            {"precision", settings.precision},
            {"targets", names_json(settings.targets)},
            {"max_events", static_cast<std::uint64_t>(settings.max_events)},
            {"variance_reduction", settings.variance_reduction},
            {"platform", settings.platform}};
  if (settings.horizon) json["horizon"] = *settings.horizon;
  if (settings.replications) json["replications"] = *settings.replications;
  if (settings.warmup) json["warmup"] = *settings.warmup;
  return json;
}

}  // namespace

Json parameter_json(const Parameter& parameter, double value) {
  return parameter.kind == Parameter::Kind::count ? Json(static_cast<int>(value)) : Json(value);
}

Json experiment_json(const Experiment& experiment) {
  Json json{{"name", experiment.name}, {"time_unit", name_of(experiment.scenario.time_unit)}};
  for (const Parameter& parameter : parameters()) {
    const std::string path(parameter.path);
    const std::size_t dot = path.find('.');
    json[path.substr(0, dot)][path.substr(dot + 1)] = parameter_json(parameter, parameter.get(experiment.scenario));
  }
  json["simulation"] = simulation_json(experiment.simulation);
  json["validation"] = {{"tolerance", experiment.validation.tolerance},
                        {"significance", experiment.validation.significance}};
  return json;
}

}  // namespace pbftsim::io
