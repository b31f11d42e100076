#include "model/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "model/text.hpp"

namespace pbftsim {
namespace {

using Kind = Parameter::Kind;

constexpr double kMostNodes = 10'000;
constexpr double kMostQueued = 10'000'000;
// Far beyond any cluster, and narrow enough that products and ratios of rates stay inside a double.
constexpr double kSmallest = 1e-30;
constexpr double kLargest = 1e30;

template <class Field>
Parameter count(Field Cluster::*field, const char* path, std::string_view meaning, double least, double most,
                bool required) {
  const auto get = [=](const Scenario& s) -> double {
    return std::optional<int>(s.cluster.*field).value_or(s.cluster.needed());
  };
  const auto set = [=](Scenario& s, double value) { s.cluster.*field = static_cast<int>(value); };
  return {path, meaning, Kind::count, least, most, required, get, set};
}

bool in_use(const Scenario& scenario, Law Rates::*law) { return law != &Rates::consensus || !scenario.pbft; }

Parameter rate(Law Rates::*field, const char* path, std::string_view meaning, double least) {
  return {path,
          meaning,
          Kind::rate,
          least,
          kLargest,
          true,
          [=](const Scenario& s) { return (s.rates.*field).rate(); },
          [=](Scenario& s, double value) { (s.rates.*field).set_rate(value); },
          [=](const Scenario& s) { return in_use(s, field) && (s.rates.*field).kind() == Law::Kind::exponential; }};
}

Parameter price(double Prices::*field, const char* path, std::string_view meaning) {
  return {path,
          meaning,
          Kind::number,
          0,
          kLargest,
          false,
          [=](const Scenario& s) { return s.prices.*field; },
          [=](Scenario& s, double value) { s.prices.*field = value; }};
}

struct LawField {
  std::string_view key;
  std::string_view meaning;
  Kind kind;
  double least;
  double most;
  double (*get)(const Law&);
  void (*set)(Law&, double);
  const char* not_below = nullptr;  ///< Another key of the law.
};

std::vector<LawField> law_fields() {
  const auto form = [](const Law& law) { return law.form(); };
  const auto set_form = [](Law& law, double value) { law = Law::with_mean(law.kind(), law.mean(), value); };
  return {{"mean", "the mean time", Kind::time, kSmallest, kLargest,
           [](const Law& law) { return law.memoryless() ? std::clamp(law.mean(), kSmallest, kLargest) : law.mean(); },
           [](Law& law, double value) { law.set_mean(value); }},
          {"shape", "the shape: above 1, the event grows likelier with time", Kind::number, 0.1, 1000, form, set_form},
          {"cv", "the standard deviation over the mean", Kind::number, 0.001, 100, form, set_form},
          {"from", "the shortest time", Kind::time, 0, kLargest, [](const Law& law) { return law.from(); },
           [](Law& law, double value) { law = Law::between(value, law.to()); }},
          {"to", "the longest time", Kind::time, kSmallest, kLargest, [](const Law& law) { return law.to(); },
           [](Law& law, double value) { law = Law::between(law.from(), value); }, "from"}};
}

/// `law_in` points into a scenario, const or not, or is null if that has no such law.
template <class Finder>
Parameter of_law(std::string path, const LawField& field, Finder law_in) {
  const auto applies = [=](const Scenario& s) {
    const Law* law = law_in(s);
    return law != nullptr && law->has_key(field.key);
  };
  const std::string beside = field.not_below == nullptr ? "" : path.substr(0, path.rfind('.') + 1) + field.not_below;
  return {std::move(path),
          field.meaning,
          field.kind,
          field.least,
          field.most,
          true,
          [=](const Scenario& s) { return law_in(s) != nullptr ? field.get(*law_in(s)) : 0; },
          [=](Scenario& s, double value) { field.set(*law_in(s), value); },
          applies,
          beside};
}

void add_laws_and_rejuvenation(std::vector<Parameter>& all) {
  const std::vector<LawField> fields = law_fields();
  for (const NamedRate& named : kRates) {
    const auto law_in = [named](auto& s) { return in_use(s, named.law) ? &(s.rates.*named.law) : nullptr; };
    for (const LawField& field : fields)
      all.push_back(of_law(text("rates.", named.name, ".", field.key), field, law_in));
  }
  all.push_back({"rejuvenation.after", "the age at which a hot node restarts", Kind::time, kSmallest, kLargest, true,
                 [](const Scenario& s) { return s.rejuvenation ? s.rejuvenation->after : 0; },
                 [](Scenario& s, double value) { s.rejuvenation->after = value; },
                 [](const Scenario& s) { return s.rejuvenation.has_value(); }});
  const auto duration_in = [](auto& s) { return s.rejuvenation ? &s.rejuvenation->duration : nullptr; };
  Parameter& fixed = all.emplace_back(
      of_law("rejuvenation.duration", *std::ranges::find(fields, "mean", &LawField::key), duration_in));
  fixed.meaning = "how long a restart takes";
  fixed.applies = [](const Scenario& s) {
    return s.rejuvenation && s.rejuvenation->duration.kind() == Law::Kind::deterministic;
  };
  for (const LawField& field : fields)
    all.push_back(of_law(text("rejuvenation.duration.", field.key), field, duration_in));
}

template <class Field>
Parameter of_protocol(Field Protocol::*field, const char* path, std::string_view meaning, Kind kind, double least,
                      double most) {
  return {path,
          meaning,
          kind,
          least,
          most,
          false,
          [=](const Scenario& s) -> double { return s.pbft ? *s.pbft.*field : 0; },
          [=](Scenario& s, double value) { *s.pbft.*field = static_cast<Field>(value); },
          [](const Scenario& s) { return s.pbft.has_value(); }};
}

std::vector<Parameter> all_parameters() {
  std::vector<Parameter> all{
      count(&Cluster::nodes, "cluster.nodes", "the number of nodes", 1, kMostNodes, true),
      count(&Cluster::byzantine, "cluster.byzantine", "the Byzantine nodes to tolerate", 0, kMostNodes, true),
      count(&Cluster::queue_capacity, "cluster.queue_capacity", "the most transactions held", 1, kMostQueued, true),
      count(&Cluster::min_active, "cluster.min_active", "the hot nodes that the service needs", 1, kMostNodes, false),
      count(&Cluster::repair_crews, "cluster.repair_crews", "the repairs that can run at once", 1, kMostNodes, false),
      rate(&Rates::arrival, "rates.arrival", "how often transactions arrive", kSmallest),
      rate(&Rates::consensus, "rates.consensus", "how fast a transaction commits", kSmallest),
      rate(&Rates::failure, "rates.failure", "how often one hot node crashes", 0),
      rate(&Rates::repair, "rates.repair", "how fast one crew repairs", 0),
      rate(&Rates::demotion, "rates.demotion", "how often a spare hot node is made warm", 0),
      rate(&Rates::promotion, "rates.promotion", "how fast a warm node is made hot", 0),
      price(&Prices::hot, "costs.hot", "the price of a hot node"),
      price(&Prices::warm, "costs.warm", "the price of a warm node"),
      price(&Prices::repair, "costs.repair", "the price of a unit of repair rate"),
      price(&Prices::demotion, "costs.demotion", "the price of a unit of demotion rate"),
      price(&Prices::promotion, "costs.promotion", "the price of a unit of promotion rate"),
      price(&Prices::crew, "costs.crew", "the price of a repair crew"),
      price(&Prices::restart, "costs.restart", "the price of one planned restart per time unit"),
      of_protocol(&Protocol::block_size, "pbft.block_size", "the size of a block", Kind::bytes, 0, 1e12),
      of_protocol(&Protocol::vote_size, "pbft.vote_size", "the size of a vote", Kind::bytes, 0, 1e12),
      of_protocol(&Protocol::sign, "pbft.sign", "the CPU time to send a message", Kind::time, 0, kLargest),
      of_protocol(&Protocol::verify, "pbft.verify", "the CPU time to receive a message", Kind::time, 0, kLargest),
      of_protocol(&Protocol::view_timeout, "pbft.view_timeout", "how long replicas wait for a primary", Kind::time,
                  kSmallest, kLargest),
      of_protocol(&Protocol::faulty, "pbft.faulty.count", "the nodes that misbehave", Kind::count, 0, kMostNodes),
  };
  add_laws_and_rejuvenation(all);
  return all;
}

/// One entry of the table of consensus rates.
Parameter rate_with(int hot) {
  const auto set = [=](Scenario& s, double value) {
    std::map<int, double> rates;
    for (const auto& [other, rate] : s.rates.consensus.table())
      rates[other] = other == hot ? value : s.rates.consensus.rate_with(other);
    s.rates.consensus = Law::by_hot_nodes(std::move(rates));
  };
  return {text("rates.consensus.by_hot_nodes.", hot),
          "how fast a transaction commits with so many hot nodes",
          Kind::rate,
          kSmallest,
          kLargest,
          true,
          [=](const Scenario& s) { return s.rates.consensus.rate_with(hot); },
          set,
          [=](const Scenario& s) { return !s.pbft && s.rates.consensus.table().contains(hot); }};
}

/// Those whose paths hold a name or a number that the scenario chose.
std::vector<Parameter> own_parameters(const Scenario& scenario) {
  std::vector<Parameter> own;
  for (const auto& [hot, rate] : scenario.rates.consensus.table()) own.push_back(rate_with(hot));
  return own;
}

/// Sweeps and searches hold parameters by pointer, so each lives for as long as the program does.
const Parameter* kept(const Parameter& parameter) {
  static std::mutex mutex;
  static std::map<std::string, Parameter> by_path;
  const std::lock_guard lock(mutex);
  return &by_path.try_emplace(parameter.path, parameter).first->second;
}

}  // namespace

bool Parameter::accepts(double value) const {
  if (std::isnan(value) || value < least || value > most) return false;
  if (kind == Kind::count) return value == std::floor(value);
  return kind != Kind::rate || value == 0 || value >= kSmallest;
}

std::string Parameter::accepted() const {
  if (kind == Kind::count) return text("a whole number from ", least, " to ", static_cast<long>(most));
  if (kind == Kind::rate)
    return text(least == 0 ? "0 (never) or " : "", "a positive rate, from ", kSmallest, " to ", most);
  if (kind == Kind::bytes) return text("a size such as 200 B or 10 kB, up to ", most, " B");
  return text(kind == Kind::time ? "a time" : "a number", " from ", least, " to ", most);
}

std::span<const Parameter> parameters() {
  static const std::vector<Parameter> all = all_parameters();
  return all;
}

const Parameter* find_parameter(std::string_view path) {
  const auto found = std::ranges::find(parameters(), path, &Parameter::path);
  return found == parameters().end() ? nullptr : &*found;
}

std::vector<const Parameter*> parameters_of(const Scenario& scenario) {
  std::vector<const Parameter*> all;
  for (const Parameter& parameter : parameters()) all.push_back(&parameter);
  for (const Parameter& parameter : own_parameters(scenario)) all.push_back(kept(parameter));
  std::erase_if(all, [&](const Parameter* parameter) { return !parameter->applies(scenario); });
  return all;
}

const Parameter* find_parameter(std::string_view path, const Scenario& scenario) {
  const std::vector<const Parameter*> all = parameters_of(scenario);
  const auto found = std::ranges::find(all, path, &Parameter::path);
  return found == all.end() ? nullptr : *found;
}

std::vector<PlacedLaw> laws_of(const Scenario& scenario) {
  std::vector<PlacedLaw> laws;
  for (const auto& [name, law] : kRates) {
    if (in_use(scenario, law)) laws.push_back({text("rates.", name), &(scenario.rates.*law)});
  }
  if (scenario.rejuvenation) laws.push_back({"rejuvenation.duration", &scenario.rejuvenation->duration});
  return laws;
}

std::vector<std::string_view> keys_under(std::string_view path) {
  std::vector<std::string_view> keys;
  for (const Parameter& parameter : parameters()) {
    const std::string_view whole = parameter.path;
    if (whole.substr(0, whole.rfind('.')) == path) keys.push_back(whole.substr(path.size() + 1));
  }
  return keys;
}

}  // namespace pbftsim
