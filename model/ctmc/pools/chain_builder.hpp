// From rules to a chain: finds the states that can be reached, puts them in order, and numbers them.
#pragma once

#include <cstddef>
#include <vector>

#include "model/ctmc/pools/environment.hpp"

namespace pbftsim::ctmc {

template <class State>
struct Chain {
  std::vector<State> states;
  Environment environment;
};

/// `Rules` are like PoolRules, and a state has a count of `hot` nodes. Moves whose rate is 0 are left out.
template <class Rules>
Chain<typename Rules::State> build_chain(const Rules& rules) {
  using State = typename Rules::State;
  constexpr int kUnreached = -1;

  std::vector<State> found{rules.start()};
  std::vector<int> by_rank(rules.ranks(), kUnreached);  // First the place among those found, and then the number.
  by_rank[rules.rank(found.front())] = 0;
  std::size_t moves = 0;
  for (std::size_t next = 0; next < found.size(); ++next) {
    rules.expand(State(found[next]), [&](const State& to, double rate) {
      if (rate <= 0) return;
      ++moves;
      int& place = by_rank[rules.rank(to)];
      if (place != kUnreached) return;
      place = static_cast<int>(found.size());
      found.push_back(to);
    });
  }

  Chain<State> chain;
  chain.states.reserve(found.size());
  for (int& place : by_rank) {
    if (place == kUnreached) continue;
    chain.states.push_back(found[place]);
    place = static_cast<int>(chain.states.size()) - 1;
  }

  Environment& environment = chain.environment;
  environment.moves.reserve(moves);
  environment.hot.reserve(found.size());
  for (int from = 0; const State& state : chain.states) {
    environment.up.push_back(rules.is_up(state));
    environment.hot.push_back(state.hot);
    rules.expand(state, [&](const State& to, double rate) {
      if (rate > 0) environment.moves.push_back({from, by_rank[rules.rank(to)], rate});
    });
    ++from;
  }
  return chain;
}

}  // namespace pbftsim::ctmc
