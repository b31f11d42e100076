#include "model/parameters.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/text.hpp"

namespace pbftsim {
namespace {

constexpr double kMostNodes = 10'000;
constexpr double kMostQueued = 10'000'000;
// Far beyond any cluster, and narrow enough that products and ratios of rates stay inside a double.
constexpr double kSlowestRate = 1e-30;
constexpr double kFastestRate = 1e30;
constexpr double kHighestPrice = 1e30;

template <auto Field>
constexpr Parameter count(std::string_view path, std::string_view meaning, double least, double most, bool required) {
  const auto get = [](const Scenario& s) -> double {
    return std::optional<int>(s.cluster.*Field).value_or(s.cluster.needed());
  };
  const auto set = [](Scenario& s, double value) { s.cluster.*Field = static_cast<int>(value); };
  return {path, meaning, Parameter::Kind::count, least, most, required, get, set};
}

template <Law Rates::*Field>
constexpr Parameter rate(std::string_view path, std::string_view meaning, double least) {
  const auto get = [](const Scenario& s) { return (s.rates.*Field).rate(); };
  const auto set = [](Scenario& s, double value) { s.rates.*Field = value; };
  return {path, meaning, Parameter::Kind::rate, least, kFastestRate, true, get, set};
}

template <double Prices::*Field>
constexpr Parameter price(std::string_view path, std::string_view meaning) {
  const auto get = [](const Scenario& s) { return s.prices.*Field; };
  const auto set = [](Scenario& s, double value) { s.prices.*Field = value; };
  return {path, meaning, Parameter::Kind::price, 0, kHighestPrice, false, get, set};
}

constexpr std::array kParameters{
    count<&Cluster::nodes>("cluster.nodes", "the number of nodes", 1, kMostNodes, true),
    count<&Cluster::byzantine>("cluster.byzantine", "the Byzantine nodes to tolerate", 0, kMostNodes, true),
    count<&Cluster::queue_capacity>("cluster.queue_capacity", "the most transactions held", 1, kMostQueued, true),
    count<&Cluster::min_active>("cluster.min_active", "the hot nodes that the service needs", 1, kMostNodes, false),
    count<&Cluster::repair_crews>("cluster.repair_crews", "the repairs that can run at once", 1, kMostNodes, false),
    rate<&Rates::arrival>("rates.arrival", "how often transactions arrive", kSlowestRate),
    rate<&Rates::consensus>("rates.consensus", "how fast a transaction commits", kSlowestRate),
    rate<&Rates::failure>("rates.failure", "how often one hot node crashes", 0),
    rate<&Rates::repair>("rates.repair", "how fast one crew repairs", 0),
    rate<&Rates::demotion>("rates.demotion", "how often a spare hot node is made warm", 0),
    rate<&Rates::promotion>("rates.promotion", "how fast a warm node is made hot", 0),
    price<&Prices::hot>("costs.hot", "the price of a hot node"),
    price<&Prices::warm>("costs.warm", "the price of a warm node"),
    price<&Prices::repair>("costs.repair", "the price of a unit of repair rate"),
    price<&Prices::demotion>("costs.demotion", "the price of a unit of demotion rate"),
    price<&Prices::promotion>("costs.promotion", "the price of a unit of promotion rate"),
    price<&Prices::crew>("costs.crew", "the price of a repair crew"),
};

}  // namespace

bool Parameter::accepts(double value) const {
  if (std::isnan(value) || value < least || value > most) return false;
  if (kind == Kind::count) return value == std::floor(value);
  return kind == Kind::price || value == 0 || value >= kSlowestRate;
}

std::string Parameter::accepted() const {
  if (kind == Kind::count) return text("a whole number from ", least, " to ", static_cast<long>(most));
  if (kind == Kind::price) return text("a number from 0 to ", most);
  return text(least == 0 ? "0 (never) or " : "", "a positive rate, from ", kSlowestRate, " to ", most);
}

std::span<const Parameter> parameters() { return kParameters; }

const Parameter* find_parameter(std::string_view path) {
  const auto* found = std::find_if(kParameters.begin(), kParameters.end(),
                                   [&](const Parameter& parameter) { return parameter.path == path; });
  return found == kParameters.end() ? nullptr : found;
}

std::optional<Fault> find_fault(const Scenario& scenario) {
  for (const Parameter& parameter : kParameters) {
    if (parameter.path == "cluster.min_active" && !scenario.cluster.min_active) continue;
    if (const double value = parameter.get(scenario); !parameter.accepts(value)) {
      return Fault{parameter.path, text(parameter.path, " is ", value, ", but must be ", parameter.accepted())};
    }
  }
  const Cluster& cluster = scenario.cluster;
  if (cluster.spares() >= 0) return std::nullopt;
  const std::string need =
      cluster.min_active ? text("cluster.min_active needs at least ", cluster.needed())
                         : text(cluster.byzantine, " Byzantine node", cluster.byzantine == 1 ? " needs" : "s need",
                                " at least ", cluster.needed(), " (3f + 1)");
  return Fault{"cluster.nodes", text("cluster.nodes is ", cluster.nodes, ", but ", need)};
}

}  // namespace pbftsim
