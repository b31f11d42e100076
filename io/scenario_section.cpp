#include "io/scenario_section.hpp"

#include <algorithm>

#include "io/fields.hpp"
#include "io/law_section.hpp"
#include "io/schedule_section.hpp"
#include "model/faults.hpp"

namespace pbftsim::io {
namespace {

class ScenarioReader {
 public:
  ScenarioReader(const Value& root, const std::string& source) : root_(root), source_(source) {}

  Scenario read() && {
    constexpr std::string_view kSection = "that section; 'pbftsim init' prints an example";
    if (const Value* unit = root_.find("time_unit")) scenario_.time_unit = read_time_unit(*unit);
    read_numbers(required(root_, "cluster", kSection));
    read_rates(required(root_, "rates", kSection));
    if (const Value* section = root_.find("costs")) read_numbers(*section);
    if (const Value* section = given("rejuvenation")) read_rejuvenation(*section);
    if (const Value* section = given("schedule")) scenario_.schedule = read_schedule(*section, scenario_.time_unit);
    if (const auto fault = find_fault(scenario_)) fail(place_of(fault->path), fault->message);
    return std::move(scenario_);
  }

 private:
  /// A section with nothing under it is off, so that `--set rejuvenation=` takes one out.
  [[nodiscard]] const Value* given(std::string_view key) const {
    const Value* section = root_.find(key);
    return section != nullptr && section->kind != Value::Kind::nothing ? section : nullptr;
  }

  /// Of the nearest key that the file has.
  [[nodiscard]] std::string place_of(std::string_view path) const {
    const Value* value = &root_;
    for (const Value* inner = value; inner != nullptr && !path.empty();) {
      const std::string_view key = path.substr(0, path.find('.'));
      path.remove_prefix(std::min(path.size(), key.size() + 1));
      if ((inner = value->find(key)) != nullptr) value = inner;
    }
    return value->place;
  }

  /// If `law` is not null, the number may be written as that.
  void read_number(const Value& section, std::string_view key, Law* law = nullptr) {
    const Parameter& parameter = *find_parameter(section.path_of(key));
    const Value* value = parameter.required ? &required(section, key, parameter.meaning) : section.find(key);
    if (value == nullptr) return;
    if (law != nullptr && value->kind == Value::Kind::map) return read_law(*value, *law, scenario_, source_);
    parameter.set(scenario_, read_parameter(*value, parameter, scenario_.time_unit));
  }

  void read_numbers(const Value& section) {
    check_keys(section, keys_under(section.path));
    for (const std::string_view key : keys_under(section.path)) read_number(section, key);
  }

  void read_rates(const Value& section) {
    check_keys(section, keys_under("rates"));
    for (const auto& [name, law] : kRates) read_number(section, name, &(scenario_.rates.*law));
  }

  void read_rejuvenation(const Value& section) {
    check_keys(section, {"after", "duration", "safe"});
    scenario_.rejuvenation = Rejuvenation{.duration = Law::with_mean(Law::Kind::deterministic, 1)};
    read_number(section, "after");
    read_number(section, "duration", &scenario_.rejuvenation->duration);
    if (const Value* safe = section.find("safe")) scenario_.rejuvenation->safe = read_bool(*safe);
  }

  const Value& root_;
  const std::string& source_;
  Scenario scenario_;
};

}  // namespace

Scenario read_scenario(const Value& root, const std::string& source) { return ScenarioReader(root, source).read(); }

}  // namespace pbftsim::io
