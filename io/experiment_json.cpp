#include "io/experiment_json.hpp"

#include <nlohmann/json.hpp>

namespace pbftsim::io {
namespace {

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

Json analysis_json(const Analysis& analysis) {
  Json json{{"method", analysis.method == Method::exact ? "exact" : "hierarchical"},
            {"sensitivity", analysis.sensitivity}};
  if (!analysis.metrics.empty()) json["metrics"] = names_json(analysis.metrics);
  if (!analysis.times.empty()) json["at"] = analysis.times;
  return json;
}

Json sweep_json(std::span<const SweepAxis> axes) {
  Json json;
  for (const auto& [parameter, values] : axes) {
    for (const double value : values) json[std::string(parameter->path)].push_back(parameter_json(*parameter, value));
  }
  return json;
}

Json goals_json(const Goals& goals) {
  Json json{{"variables", Json::object()},
            {"objectives", names_json(goals.objectives)},
            {"constraints", Json::object()},
            {"population", goals.budget.population},
            {"generations", goals.budget.generations},
            {"seed", goals.budget.seed},
            {"weights",
             {{"host", goals.weights.host}, {"repair", goals.weights.repair}, {"migration", goals.weights.migration}}},
            {"baseline", goals.baseline ? "random" : "none"}};
  for (const auto& [parameter, range] : goals.variables) {
    json["variables"][std::string(parameter->path)] = {{"from", parameter_json(*parameter, range.from)},
                                                       {"to", parameter_json(*parameter, range.to)},
                                                       {"scale", range.log ? "log" : "linear"}};
  }
  for (const auto& [metric, min, max] : goals.constraints) {
    if (min) json["constraints"][std::string(name_of(metric))]["min"] = *min;
    if (max) json["constraints"][std::string(name_of(metric))]["max"] = *max;
  }
  return json;
}

bool varies(const Experiment& experiment, std::string_view path) {
  const auto is_it = [&](const auto& entry) { return entry.parameter->path == path; };
  return std::ranges::any_of(experiment.sweep, is_it) ||
         (experiment.optimize && std::ranges::any_of(experiment.optimize->variables, is_it));
}

}  // namespace

Json names_json(std::span<const Metric> metrics) {
  Json names = Json::array();
  for (const Metric metric : metrics) names.push_back(name_of(metric));
  return names;
}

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
  // Filled in, it would stop following the number of Byzantine nodes.
  if (!experiment.scenario.cluster.min_active && varies(experiment, "cluster.byzantine"))
    json["cluster"].erase("min_active");
  json["analysis"] = analysis_json(experiment.analysis);
  json["simulation"] = simulation_json(experiment.simulation);
  json["validation"] = {{"tolerance", experiment.validation.tolerance},
                        {"significance", experiment.validation.significance}};
  if (!experiment.sweep.empty()) json["sweep"] = sweep_json(experiment.sweep);
  if (experiment.optimize) json["optimize"] = goals_json(*experiment.optimize);
  return json;
}

}  // namespace pbftsim::io
