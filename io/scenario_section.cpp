#include "io/scenario_section.hpp"

#include <map>

#include "io/fields.hpp"
#include "model/text.hpp"

namespace pbftsim::io {

Scenario read_scenario(const Value& root) {
  Scenario scenario;
  if (const Value* unit = root.find("time_unit")) scenario.time_unit = read_time_unit(*unit);

  std::map<std::string_view, std::string> places;
  for (const std::string_view name : {"cluster", "rates", "costs"}) {
    const Value* section =
        name == "costs" ? root.find(name) : &required(root, name, "that section; 'pbftsim init' prints an example");
    if (section == nullptr) continue;

    std::vector<std::string_view> keys;
    for (const Parameter& parameter : parameters()) {
      if (parameter.path.starts_with(text(name, "."))) keys.push_back(parameter.path.substr(name.size() + 1));
    }
    check_keys(*section, keys);
    for (const std::string_view key : keys) {
      const Parameter& parameter = *find_parameter(section->path_of(key));
      const Value* value = parameter.required ? &required(*section, key, parameter.meaning) : section->find(key);
      if (value == nullptr) continue;
      parameter.set(scenario, read_parameter(*value, parameter, scenario.time_unit));
      places[parameter.path] = value->place;
    }
  }
  if (const auto fault = find_fault(scenario)) fail(places[fault->path], fault->message);
  return scenario;
}

}  // namespace pbftsim::io
