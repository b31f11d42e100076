#include "model/assumptions.hpp"

#include "model/periods.hpp"
#include "model/text.hpp"

namespace pbftsim {

std::vector<std::string> beyond_the_chain(const Scenario& scenario) {
  std::vector<std::string> phrases;
  for (const auto& [name, field] : kRates) {
    const Law& law = scenario.rates.*field;
    if (law.memoryless()) continue;
    const bool trace = law.is_trace();
    phrases.push_back(trace ? text("rates.", name, " replays a trace")
                            : text("rates.", name, " has the ", name_of(law.kind()), " law"));
  }
  if (scenario.rejuvenation) phrases.emplace_back("rejuvenation restarts nodes by their age");
  if (scenario.schedule) phrases.emplace_back("schedule changes rates over time");
  return phrases;
}

std::optional<std::string> no_chain_because(const Scenario& scenario) {
  const std::vector<std::string> phrases = beyond_the_chain(scenario);
  if (phrases.empty()) return std::nullopt;
  return text(listed(phrases),
              ", so this is no Markov chain. Simulate it, or add --assume-exponential for the chain with the same "
              "means and no rejuvenation or schedule");
}

Scenario assuming_exponential(Scenario scenario) {
  scenario.rates = mean_rates(scenario);
  for (const NamedRate& named : kRates) {
    Law& law = scenario.rates.*named.law;
    if (!law.memoryless()) law = law.rate();
  }
  scenario.rejuvenation.reset();
  scenario.schedule.reset();
  return scenario;
}

std::vector<Evaluation> AssumingExponential::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  std::vector<Scenario> assumed;
  for (const Scenario& scenario : batch) assumed.push_back(assuming_exponential(scenario));
  return inner_->evaluate(assumed, progress);
}

std::vector<Evaluation> ChainsSolved::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  std::vector<Evaluation> evaluations(batch.size());
  for (const bool chains : {true, false}) {
    std::vector<std::size_t> places;
    std::vector<Scenario> part;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (is_chain(batch[i]) != chains) continue;
      places.push_back(i);
      part.push_back(batch[i]);
    }
    std::vector<Evaluation> found = (chains ? solver_ : simulator_)->evaluate(part, progress);
    for (std::size_t i = 0; i < places.size(); ++i) evaluations[places[i]] = std::move(found[i]);
  }
  return evaluations;
}

}  // namespace pbftsim
