#include "model/ctmc/pools/site_chains.hpp"

#include <array>
#include <map>
#include <numeric>

namespace pbftsim::ctmc {
namespace {

/// Sites with equal figures, in the order in which the first of each kind comes.
std::vector<std::vector<Domain>> alike_sites(const Scenario& scenario) {
  std::map<std::array<double, 8>, std::size_t> places;
  std::vector<std::vector<Domain>> kinds;
  for (const Domain& site : domains_of(scenario)) {
    const std::array<double, 8> figures{1.0 * site.nodes,
                                        1.0 * site.standby,
                                        1.0 * std::min(site.crews, site.nodes),
                                        site.failure->rate(),
                                        site.repair->rate(),
                                        site.promotion->rate(),
                                        site.outage != nullptr ? site.outage->after.rate() : 0,
                                        site.outage != nullptr ? site.outage->lasts.rate() : 0};
    const auto [place, is_new] = places.try_emplace(figures, kinds.size());
    (is_new ? kinds.emplace_back() : kinds[place->second]).push_back(site);
  }
  return kinds;
}

/// The outage does not depend on the pools, so it doubles their states: first cut off, and then not.
SiteChain with_outage(const Domain& site, const PoolDistribution& pools, int copies) {
  SiteChain chain{copies, {}, {}, {}, {}};
  const auto size = static_cast<int>(pools.probability.size());
  const double cut = site.outage != nullptr ? site.outage->after.rate() : 0;
  const double back = site.outage != nullptr ? site.outage->lasts.rate() : 1;
  for (const bool cut_off : {true, false}) {
    if (cut_off && cut == 0) continue;
    const auto first = static_cast<int>(chain.votes.size());
    const double share = cut_off ? cut : back;
    for (int i = 0; i < size; ++i) {
      const PoolState& state = pools.chain.states[i];
      const int promotions = site.promotion->is_instant() ? 0 : site.voters() - state.hot;
      chain.votes.push_back(cut_off ? 0 : state.hot);
      chain.depth.push_back(state.repair + promotions + static_cast<int>(cut_off));
      chain.probability.push_back(pools.probability[i] * share / (cut + back));
      if (cut > 0) chain.moves.push_back(cut_off ? Move{i, size + i, back} : Move{size + i, i, cut});
    }
    for (const auto& [from, to, rate] : pools.chain.environment.moves)
      chain.moves.push_back({first + from, first + to, rate});
  }
  return chain;
}

/// The long run of a number of votes.
struct Votes {
  std::vector<double> chance;  ///< Of each number.
  std::vector<double> falls;   ///< For each number: how often the votes fall from it or above to below it.
};

Votes votes_of(const SiteChain& site) {
  Votes votes{std::vector<double>(site.votes.back() + 1), std::vector<double>(site.votes.back() + 1)};
  for (std::size_t i = 0; i < site.votes.size(); ++i) votes.chance[site.votes[i]] += site.probability[i];
  for (const auto& [from, to, rate] : site.moves) {
    for (int passed = site.votes[from]; passed > site.votes[to]; --passed)
      votes.falls[passed] += site.probability[from] * rate;
  }
  return votes;
}

/// The two are independent, and never change at the same moment.
Votes operator+(const Votes& a, const Votes& b) {
  const std::size_t size = a.chance.size() + b.chance.size() - 1;
  Votes sum{std::vector<double>(size), std::vector<double>(size)};
  for (std::size_t i = 0; i < a.chance.size(); ++i) {
    for (std::size_t j = 0; j < b.chance.size(); ++j) {
      sum.chance[i + j] += a.chance[i] * b.chance[j];
      sum.falls[i + j] += a.falls[i] * b.chance[j] + a.chance[i] * b.falls[j];
    }
  }
  return sum;
}

}  // namespace

SiteChains solve_sites(const Scenario& scenario) {
  SiteChains all{};
  PoolMetrics& mean = all.long_run;
  Votes votes{{1}, {0}};
  int fewest_votes = 0;
  for (const std::vector<Domain>& alike : alike_sites(scenario)) {
    PoolDistribution pools{build_chain(PoolRules(alike.front(), 0, 0)), {}};
    pools.probability = stationary(pools.chain);
    const PoolMetrics own = long_run(pools.chain, pools.probability);
    const SiteChain& chain = all.kinds.emplace_back(with_outage(alike.front(), pools, static_cast<int>(alike.size())));
    const Votes own_votes = votes_of(chain);
    for (const Domain& site : alike) {
      votes = votes + own_votes;
      fewest_votes += std::ranges::min(chain.votes);
      mean.hot += own.hot;
      mean.warm += own.warm;
      mean.repair += own.repair;
      mean.hot_premium += (site.price - 1) * own.hot;
      mean.warm_premium += (site.price - 1) * own.warm;
    }
  }
  const int needed = scenario.cluster.needed();
  const double down = std::accumulate(votes.chance.begin(), votes.chance.begin() + needed, 0.0);
  const double up = std::accumulate(votes.chance.begin() + needed, votes.chance.end(), 0.0);
  mean.up = up / (up + down);
  mean.down = down / (up + down);
  mean.outages = votes.falls[needed];
  all.can_go_down = fewest_votes < needed;
  return all;
}

/// The rate at which a site takes the votes below the threshold is its own rate of falls, convolved with the chance of
/// the others' votes. Of those falls, the site's loss makes all that start from at least so many votes.
std::vector<OutageCause> causes_of_outages(const Scenario& scenario) {
  const std::vector<std::vector<Domain>> kinds = alike_sites(scenario);
  const SiteChains all = solve_sites(scenario);
  if (!(all.long_run.outages > 1e-280)) return {};
  const int needed = scenario.cluster.needed();
  std::map<std::string, OutageCause> by_name;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    Votes others{{1}, {0}};
    for (std::size_t other = 0; other < kinds.size(); ++other) {
      const Votes votes = votes_of(all.kinds[other]);
      for (int copy = other == kind ? 1 : 0; copy < all.kinds[other].copies; ++copy) others = others + votes;
    }
    const SiteChain& chain = all.kinds[kind];
    const int first_connected = kinds[kind].front().outage != nullptr ? static_cast<int>(chain.votes.size()) / 2 : 0;
    OutageCause cause{"", 0, 0};
    for (const auto& [from, to, rate] : chain.moves) {
      for (int rest = std::max(0, needed - chain.votes[from]);
           rest < std::min(needed - chain.votes[to], static_cast<int>(others.chance.size())); ++rest)
        (to < first_connected ? cause.by_outage : cause.by_nodes) +=
            chain.probability[from] * rate * others.chance[rest] / all.long_run.outages;
    }
    for (const Domain& site : kinds[kind]) by_name[site.name] = {site.name, cause.by_outage, cause.by_nodes};
  }
  std::vector<OutageCause> causes;
  for (const Domain& site : domains_of(scenario)) causes.push_back(by_name.at(site.name));
  return causes;
}

double joint_states(const Scenario& scenario) {
  double states = 1;
  for (const std::vector<Domain>& alike : alike_sites(scenario)) {
    const Domain& site = alike.front();
    const double own =
        (site.failure->happens() ? PoolRules(site, 0, 0).shape().states : 1) * (site.outage != nullptr ? 2 : 1);
    for (int copy = 1; copy <= std::ssize(alike); ++copy) states *= (own + copy - 1) / copy;  // Multisets.
  }
  return states;
}

}  // namespace pbftsim::ctmc
