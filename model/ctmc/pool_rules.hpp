// The rules of the pools' chain: where it starts, and how each state can change. Only the solver sees them.
#pragma once

#include <algorithm>
#include <cstddef>

#include "model/scenario.hpp"

namespace pbftsim::ctmc {

struct PoolState {
  int hot;
  int warm;
  int repair;
};

/// How large a chain is, before it is built.
struct ChainShape {
  double states;
  double up;
  double band;       ///< How far apart in number two states with a move between them can be.
  double down_band;  ///< The same among the down states alone.
};

class PoolRules {
 public:
  using State = PoolState;

  /// Where no node fails, the chain starts in a state that recurs, and has no others.
  explicit PoolRules(const Scenario& scenario)
      : nodes_(scenario.cluster.nodes),
        needed_(scenario.cluster.needed()),
        crews_(scenario.cluster.repair_crews),
        failure_(scenario.rates.failure.rate()),
        repair_(scenario.rates.repair.rate()),
        demotion_(scenario.rates.demotion.rate()),
        promotion_(scenario.rates.promotion.rate()) {}

  [[nodiscard]] State start() const {
    const bool stays_demoted = failure_ == 0 && demotion_ > 0 && promotion_ == 0;
    return stays_demoted ? State{needed_, nodes_ - needed_, 0} : State{nodes_, 0, 0};
  }

  [[nodiscard]] bool is_up(const State& state) const { return state.hot >= needed_; }

  /// Calls `move(to, rate)` for each way out of the state. A rate may be 0.
  template <class Emit>
  void expand(const State& state, const Emit& move) const {
    const auto [hot, warm, repair] = state;
    move({hot - 1, warm, repair + 1}, hot * failure_);
    move({hot, warm + 1, repair - 1}, std::min(repair, crews_) * repair_);
    if (hot > needed_) move({hot - 1, warm + 1, repair}, demotion_);
    if (warm > 0) move({hot + 1, warm - 1, repair}, promotion_);
  }

  /// States are numbered in the order of their ranks, which are distinct and below `ranks()`. Those with a move between
  /// them come close together, which keeps the band narrow, and the start comes last.
  [[nodiscard]] std::size_t rank(const State& state) const {
    return (failure_ > 0 ? static_cast<std::size_t>(nodes_ - state.repair) * (nodes_ + 1) : 0) + state.hot;
  }
  [[nodiscard]] std::size_t ranks() const { return rank(start()) + 1; }

  /// If nodes reach every pool.
  [[nodiscard]] ChainShape shape() const {
    const auto arrangements = [](double nodes) { return (nodes + 1) * (nodes + 2) / 2; };  // Among three pools.
    return {arrangements(nodes_), arrangements(nodes_ - needed_), 2.0 * nodes_, 2.0 * needed_};
  }

 private:
  int nodes_;
  int needed_;
  int crews_;
  double failure_;
  double repair_;
  double demotion_;
  double promotion_;
};

}  // namespace pbftsim::ctmc
