// Grassmann-Taksar-Heyman (GTH) elimination of a chain whose moves link only states with nearby numbers.
#pragma once

#include <span>
#include <vector>

#include "model/ctmc/kernels.hpp"

namespace pbftsim::ctmc {

struct Move {
  int from;
  int to;
  double rate;
};

/// Each state but the last must have a move to a later state, or an exit.
class BandedChain {
 public:
  /// `exits` has each state's rate out of the chain, and so gives the number of states.
  BandedChain(std::span<const Move> moves, std::vector<double> exits);

  /// Takes, in each column, the rate at which each state earns a reward. Leaves what is earned from that state
  /// until the chain is left.
  void accumulate(const Block& rewards, const Kernels& kernels);

  /// The long-run probabilities of a chain without exits.
  [[nodiscard]] std::vector<double> stationary() const;

 private:
  [[nodiscard]] int size() const { return static_cast<int>(last_.size()); }
  /// Rows overlap in memory in such a way that entry (i, j) lies at i * 2 * reach + j + reach.
  [[nodiscard]] std::size_t at(int i, int j) const { return static_cast<std::size_t>(i) * 2 * reach_ + j + reach_; }
  void eliminate(int state, std::vector<double>& exits);

  int reach_ = 0;
  std::vector<int> first_;
  std::vector<int> last_;
  std::vector<double> band_;
};

}  // namespace pbftsim::ctmc
