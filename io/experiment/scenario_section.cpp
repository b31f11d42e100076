#include "io/experiment/scenario_section.hpp"

#include <algorithm>

#include "io/experiment/law_section.hpp"
#include "io/experiment/schedule_section.hpp"
#include "io/yaml/fields.hpp"
#include "model/flaws.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

class ScenarioReader {
 public:
  ScenarioReader(const Value& root, const std::string& source, std::vector<std::string>& warnings)
      : root_(root), source_(source), warnings_(warnings) {}

  Scenario read() && {
    constexpr std::string_view kSection = "that section; 'pbftsim init' prints an example";
    if (const Value* unit = root_.find("time_unit")) scenario_.time_unit = read_time_unit(*unit);
    read_numbers(required(root_, "cluster", kSection));
    if (const Value* section = given("pbft")) read_protocol(*section);
    read_rates(required(root_, "rates", kSection));
    if (const Value* section = root_.find("costs")) read_numbers(*section);
    if (const Value* section = given("rejuvenation")) read_rejuvenation(*section);
    if (const Value* section = given("schedule")) scenario_.schedule = read_schedule(*section, scenario_.time_unit);
    if (const auto flaw = find_flaw(scenario_)) fail(place_of(flaw->path), flaw->message);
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
    if (law != nullptr && value->kind == Value::Kind::map) return read_law(*value, *law, scenario_, source_, warnings_);
    parameter.set(scenario_, read_parameter(*value, parameter, scenario_.time_unit));
  }

  void read_numbers(const Value& section) {
    check_keys(section, keys_under(section.path));
    for (const std::string_view key : keys_under(section.path)) read_number(section, key);
  }

  void read_rates(const Value& section) {
    check_keys(section, keys_under("rates"));
    for (const auto& [name, law] : kRates) {
      if (law != &Rates::consensus || !scenario_.pbft) {
        read_number(section, name, &(scenario_.rates.*law));
      } else if (section.find(name) != nullptr) {
        warnings_.emplace_back("rates.consensus is ignored, since pbft sets the pace");
      }
    }
  }

  void read_protocol(const Value& section) {
    check_keys(section, {"block_size", "vote_size", "sign", "verify", "view_timeout", "faulty"});
    scenario_.pbft.emplace();
    std::vector<std::string> assumed;
    for (const auto& [key, usual] : {std::pair{"block_size", "10 kB"},
                                     {"vote_size", "200 B"},
                                     {"sign", "50 us"},
                                     {"verify", "100 us"},
                                     {"view_timeout", "2 s"}}) {
      const Parameter& parameter = *find_parameter(section.path_of(key));
      const Value* value = section.find(key);
      if (value == nullptr) assumed.push_back(text(key, ": ", usual));
      parameter.set(scenario_, read_parameter(value != nullptr ? *value : Value{Value::Kind::scalar, usual}, parameter,
                                              scenario_.time_unit));
    }
    if (!assumed.empty()) warnings_.push_back(text("pbft assumes ", listed(assumed), "; give your own figures"));
    const Value* faulty = section.find("faulty");
    if (faulty == nullptr) return;
    check_keys(*faulty, {"count", "behaviour", "behavior"});
    read_number(*faulty, "count");
    for (const Value* value : {faulty->find("behavior"), faulty->find("behaviour")}) {
      if (value != nullptr)
        scenario_.pbft->behaviour = static_cast<Protocol::Behaviour>(read_choice(*value, {"silent", "equivocate"}));
    }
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
  std::vector<std::string>& warnings_;
  Scenario scenario_;
};

}  // namespace

Scenario read_scenario(const Value& root, const std::string& source, std::vector<std::string>& warnings) {
  return ScenarioReader(root, source, warnings).read();
}

}  // namespace pbftsim::io
