#include "tests/support/plain_sites.hpp"

#include "tests/support/whole_chain.hpp"

namespace pbftsim::test {
namespace {

/// For each site its hot nodes, its warm ones, and 1 if it is cut off. Last, the queue's length.
using Counts = std::vector<int>;

int votes_in(const Counts& state) {
  int votes = 0;
  for (std::size_t at = 0; at + 1 < state.size(); at += 3) votes += state[at + 2] == 1 ? 0 : state[at];
  return votes;
}

std::vector<std::pair<Counts, double>> moves_from(const Counts& state, const Scenario& scenario) {
  std::vector<std::pair<Counts, double>> moves;
  for (std::size_t at = 0; const Site& site : scenario.cluster.sites) {
    const int hot = state[at];
    const int warm = state[at + 1];
    const int voters = site.nodes - site.standby.value();
    const auto add = [&](int more_hot, int more_warm, int cut, double rate) {
      Counts to = state;
      const int at_once = site.promotion->is_instant() && warm + more_warm > 0 && hot + more_hot < voters ? 1 : 0;
      to[at] += more_hot + at_once;
      to[at + 1] += more_warm - at_once;
      to[at + 2] = cut;
      if (rate > 0) moves.emplace_back(to, rate);
    };
    const int cut = state[at + 2];
    add(-1, 0, cut, hot * site.failure->rate());
    add(0, 1, cut, std::min(site.nodes - hot - warm, site.repair_crews.value()) * site.repair->rate());
    if (warm > 0 && hot < voters) add(1, -1, cut, site.promotion->rate());
    if (site.outage) add(0, 0, 1 - cut, (cut == 1 ? site.outage->lasts : site.outage->after).rate());
    at += 3;
  }
  for (const int step : {1, -1}) {
    Counts to = state;
    to.back() += step;
    if (to.back() < 0 || to.back() > scenario.cluster.queue_capacity) continue;
    if (step == 1) moves.emplace_back(to, scenario.rates.arrival.rate());
    if (step == -1 && votes_in(state) >= scenario.cluster.needed())
      moves.emplace_back(to, scenario.rates.consensus.rate());
  }
  return moves;
}

}  // namespace

std::optional<std::map<Metric, double>> solve_sites_plainly(const Scenario& scenario, std::size_t most_states) {
  std::vector<Counts> states(1);
  for (const Site& site : scenario.cluster.sites)
    states[0].insert(states[0].end(), {site.nodes - site.standby.value(), site.standby.value(), 0});
  states[0].push_back(0);
  std::map<Counts, int> numbers{{states[0], 0}};
  std::vector<WholeChain::Transition> transitions;
  for (int from = 0; from < std::ssize(states); ++from) {
    for (const auto& [to, rate] : moves_from(states[from], scenario)) {
      if (numbers.emplace(to, states.size()).second) states.push_back(to);
      transitions.push_back({from, numbers[to], rate});
    }
    if (states.size() > most_states) return std::nullopt;
  }

  const std::vector<long double> chance = solve_dense(states.size(), transitions);
  const auto up = [&](int state) { return votes_in(states[state]) >= scenario.cluster.needed(); };
  std::map<Metric, long double> sums;
  for (int i = 0; i < std::ssize(states); ++i) {
    sums[Metric::unavailability] += up(i) ? 0 : chance[i];
    sums[Metric::drop_probability] += states[i].back() == scenario.cluster.queue_capacity ? chance[i] : 0;
    sums[Metric::queue_length] += chance[i] * states[i].back();
    for (std::size_t at = 0; const Site& site : scenario.cluster.sites) {
      sums[Metric::hot_nodes] += chance[i] * states[i][at];
      sums[Metric::host_cost] +=
          chance[i] * site.price * (scenario.prices.hot * states[i][at] + scenario.prices.warm * states[i][at + 1]);
      at += 3;
    }
  }
  for (const auto& [from, to, rate] : transitions)
    sums[Metric::outage_frequency] += up(from) && !up(to) ? chance[from] * rate : 0;
  return std::map<Metric, double>(sums.begin(), sums.end());
}

}  // namespace pbftsim::test
