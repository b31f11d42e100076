#include "model/ctmc/pools/joint_chain.hpp"

#include <algorithm>
#include <map>

namespace pbftsim::ctmc {
namespace {

/// Each site's own state. Those of alike sites stand together, in rising order.
using JointState = std::vector<int>;

class JointRules {
 public:
  explicit JointRules(std::span<const SiteChain> kinds) {
    for (const SiteChain& kind : kinds) {
      std::vector<std::vector<Move>>& leaving = moves_.emplace_back(kind.votes.size());
      for (const Move& move : kind.moves) leaving[move.from].push_back(move);
      const std::size_t first = sites_.size();
      sites_.insert(sites_.end(), kind.copies, {&kind, moves_.size() - 1, first, first + kind.copies});
    }
  }

  [[nodiscard]] JointState start() const {
    JointState state;
    for (const Slot& site : sites_) state.push_back(static_cast<int>(site.chain->votes.size()) - 1);
    return state;
  }

  /// Calls `move(to, rate)` for each way out of the state.
  template <class Emit>
  void expand(const JointState& state, const Emit& move) const {
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      const Slot& site = sites_[i];
      if (i > site.first && state[i] == state[i - 1]) continue;
      const auto alike = std::ranges::count(alike_of(state, site), state[i]);
      for (const Move& own : moves_[site.kind][state[i]]) {
        JointState to = state;
        to[i] = own.to;
        std::ranges::sort(std::span(to).subspan(site.first, site.end - site.first));
        move(to, static_cast<double>(alike) * own.rate);
      }
    }
  }

  [[nodiscard]] int sum_of(std::vector<int> SiteChain::*figure, const JointState& state) const {
    int sum = 0;
    for (std::size_t i = 0; i < sites_.size(); ++i) sum += (sites_[i].chain->*figure)[state[i]];
    return sum;
  }

  /// The product of the sites' own, times the number of ways to deal the states round alike sites.
  [[nodiscard]] double probability(const JointState& state) const {
    double chance = 1;
    for (std::size_t i = 0, equal = 0; i < sites_.size(); ++i) {
      equal = i > sites_[i].first && state[i] == state[i - 1] ? equal + 1 : 1;
      chance *= sites_[i].chain->probability[state[i]] * static_cast<double>(i - sites_[i].first + 1) /
                static_cast<double>(equal);
    }
    return chance;
  }

 private:
  struct Slot {
    const SiteChain* chain;
    std::size_t kind;
    std::size_t first;  ///< With `end`: the slots of the sites that are like it.
    std::size_t end;
  };

  static std::span<const int> alike_of(const JointState& state, const Slot& site) {
    return std::span(state).subspan(site.first, site.end - site.first);
  }

  std::vector<Slot> sites_;
  std::vector<std::vector<std::vector<Move>>> moves_;  ///< By kind, and by the state that they leave.
};

}  // namespace

JointChain joint_chain(std::span<const SiteChain> kinds, int needed) {
  const JointRules rules(kinds);
  std::map<JointState, int> numbers{{rules.start(), 0}};
  std::vector<std::pair<int, const JointState*>> found{{0, &numbers.begin()->first}};  // Each with its depth.
  for (std::size_t next = 0; next < found.size(); ++next) {
    rules.expand(*found[next].second, [&](const JointState& to, double /*rate*/) {
      const auto [place, is_new] = numbers.try_emplace(to, 0);
      if (is_new) found.emplace_back(rules.sum_of(&SiteChain::depth, to), &place->first);
    });
  }
  // A move changes the depth by no more than two, so this order keeps the band narrow. The start comes last.
  std::ranges::sort(found, [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : *a.second < *b.second;
  });
  for (int number = 0; const auto& [depth, state] : found) numbers[*state] = number++;

  JointChain chain;
  for (int from = 0; const auto& [depth, state] : found) {
    chain.environment.hot.push_back(rules.sum_of(&SiteChain::votes, *state));
    chain.environment.up.push_back(chain.environment.hot.back() >= needed);
    chain.probability.push_back(rules.probability(*state));
    rules.expand(*state, [&](const JointState& to, double rate) {
      chain.environment.moves.push_back({from, numbers.at(to), rate});
    });
    ++from;
  }
  return chain;
}

}  // namespace pbftsim::ctmc
