#include "io/output/experiment_json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "model/text.hpp"

namespace pbftsim::io {
namespace {

Json platform_json(const Platform& platform) {
  if (!platform.table) return platform.name;
  const auto& [sites, round_trip, bandwidth] = *platform.table;
  Json json{{"round_trip", Json::object()}, {"bandwidth", fmt::format("{} B/s", bandwidth)}};
  for (std::size_t from = 0; from < sites.size(); ++from) {
    for (std::size_t to = 0; to < sites.size(); ++to)
      json["round_trip"][sites[from]][sites[to]] = fmt::format("{} s", round_trip[from][to]);
  }
  return json;
}

Json simulation_json(const SimulationSettings& settings) {
  Json json{{"seed", settings.seed},
            {"confidence", settings.confidence},
            {"precision", settings.precision},
            {"targets", names_json(settings.targets)},
            {"max_events", static_cast<std::uint64_t>(settings.max_events)},
            {"variance_reduction", settings.variance_reduction},
            {"transactions", settings.transactions},
            {"method", name_of(settings.method)},
            {"platform", platform_json(settings.platform)}};
  if (settings.horizon) json["horizon"] = *settings.horizon;
  if (settings.replications) json["replications"] = *settings.replications;
  if (settings.warmup) json["warmup"] = *settings.warmup;
  return json;
}

Json analysis_json(const Analysis& analysis) {
  Json json{{"method", analysis.method == Method::exact ? "exact" : "hierarchical"},
            {"sensitivity", analysis.sensitivity},
            {"assume_exponential", analysis.assume_exponential}};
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

Json numbers_json(const Scenario& scenario, const std::string& path) {
  Json json = Json::object();
  for (const std::string_view key : keys_under(path)) {
    const Parameter& parameter = *find_parameter(text(path, ".", key));
    if (parameter.applies(scenario)) json[std::string(key)] = parameter_json(parameter, parameter.get(scenario));
  }
  return json;
}

Json law_json(const Scenario& scenario, const std::string& path, const Law& law) {
  const Parameter& plain = *find_parameter(path);
  // An exponential law that was given by its mean stays so, if that would not survive two divisions to the last bit.
  if (plain.applies(scenario) && (plain.kind != Parameter::Kind::rate || 1 / law.rate() == law.mean()))
    return plain.get(scenario);
  if (!law.table().empty()) {
    Json table = Json::object();
    for (const auto& [hot, rate] : law.table()) table[text(hot)] = rate;
    return {{"by_hot_nodes", table}};
  }
  const bool trace = law.is_trace();
  Json json = trace ? Json::object() : Json{{"law", name_of(law.kind())}};
  if (law.has_samples()) {
    const SampleSource& source = law.samples().source;
    json[trace ? "trace" : "file"] = source.file;
    for (const auto& [key, value] : {std::pair{"column", source.column},
                                     {"unit", source.unit},
                                     {"start", source.start},
                                     {"end", source.end},
                                     {"count", source.count},
                                     {"dates", source.dates}}) {
      if (!value.empty()) json[key] = value;
    }
    if (!source.ignore.empty()) json["ignore"] = source.ignore;
    if (source.period) json["period"] = *source.period;
  }
  json.update(numbers_json(scenario, path));
  return json;
}

Json schedule_json(const Schedule& schedule) {
  Json json{{"period", schedule.period}, {"steps", Json::array()}};
  for (const auto& [at, rates] : schedule.steps) {
    Json changes = Json::object();
    for (std::size_t i = 0; i < rates.size(); ++i) {
      if (rates[i]) changes[text("rates.", kRates[i].name)] = *rates[i];
    }
    json["steps"].push_back({{"at", at}, {"set", changes}});
  }
  return json;
}

void add_scenario(Json& json, const Scenario& scenario) {
  json["cluster"] = numbers_json(scenario, "cluster");
  for (const auto& [name, law] : kRates) {
    if (law != &Rates::consensus || !scenario.pbft)
      json["rates"][std::string(name)] = law_json(scenario, text("rates.", name), scenario.rates.*law);
  }
  json["costs"] = numbers_json(scenario, "costs");
  if (const auto& rules = scenario.rejuvenation) {
    json["rejuvenation"] = {{"after", rules->after},
                            {"duration", law_json(scenario, "rejuvenation.duration", rules->duration)},
                            {"safe", rules->safe}};
  }
  if (scenario.pbft) {
    json["pbft"] = numbers_json(scenario, "pbft");
    json["pbft"]["faulty"] = {
        {"count", scenario.pbft->faulty},
        {"behaviour", scenario.pbft->behaviour == Protocol::Behaviour::silent ? "silent" : "equivocate"}};
  }
  if (scenario.schedule) json["schedule"] = schedule_json(*scenario.schedule);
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
  add_scenario(json, experiment.scenario);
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
