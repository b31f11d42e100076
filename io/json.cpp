#include "io/json.hpp"

#include <nlohmann/json.hpp>

#include "io/experiment_json.hpp"
#include "model/version.hpp"

namespace pbftsim::io {
namespace {

constexpr int kSchema = 1;

// The library writes infinity and NaN as null.
Json estimate_json(const Estimate& estimate) {
  Json json{{"value", estimate.value}};
  if (estimate.basis == Basis::exact) return json;
  const Interval interval = estimate.interval.value_or(Interval{kUnknown, kUnknown});
  json["low"] = interval.low;
  json["high"] = interval.high;
  json["basis"] = name_of(estimate.basis);
  return json;
}

Json metrics_json(const Metrics& metrics) {
  Json json = Json::object();
  for (const Metric metric : metrics.present()) json[std::string(name_of(metric))] = estimate_json(metrics[metric]);
  return json;
}

void add(Json& json, const Evaluation& evaluation) {
  json["metrics"] = metrics_json(evaluation.metrics);
  if (evaluation.states) json["states"] = *evaluation.states;
  if (const auto& run = evaluation.run) {
    json["run"] = {{"replications", run->replications},
                   {"horizon", run->horizon},
                   {"warmup", run->warmup},
                   {"events", run->events},
                   {"precision_reached", run->precision_reached}};
  }
}

void add(Json& json, const Validation& validation) {
  add(json, validation.simulated);
  for (const auto& [metric, finding] : validation.findings) {
    Json& entry = json["metrics"][std::string(name_of(metric))];
    entry["exact"] = validation.exact.metrics.value(metric);
    entry["verdict"] = name_of(finding.verdict);
    if (!finding.reason.empty()) entry["reason"] = finding.reason;
  }
  json["verdict"] = name_of(validation.verdict);
}

}  // namespace

std::string to_json(const Results& results) {
  Json json{{"schema", kSchema},
            {"command", results.command},
            {"version", kVersion},
            {"time_unit", name_of(results.experiment.scenario.time_unit)},
            {"warnings", results.warnings},
            {"experiment", experiment_json(results.experiment)}};
  std::visit([&](const auto& outcome) { add(json, outcome); }, results.outcome);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace pbftsim::io
