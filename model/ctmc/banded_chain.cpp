#include "model/ctmc/banded_chain.hpp"

#include <algorithm>
#include <numeric>

namespace pbftsim::ctmc {

BandedChain::BandedChain(std::span<const Move> moves, std::vector<double> exits)
    : first_(exits.size()), last_(exits.size()) {
  std::iota(last_.begin(), last_.end(), 0);
  for (const Move& move : moves) {
    const auto [low, high] = std::minmax(move.from, move.to);
    last_[low] = std::max(last_[low], high);
    reach_ = std::max(reach_, high - low);
  }
  // Eliminating a state links all its neighbours, so a state reaches as far as any before it.
  for (int i = 1; i < size(); ++i) last_[i] = std::max(last_[i], last_[i - 1]);
  for (int i = 1; i < size(); ++i) {
    first_[i] = first_[i - 1];
    while (last_[first_[i]] < i) ++first_[i];
  }

  band_.resize(at(size(), size()));
  for (const Move& move : moves) band_[at(move.from, move.to)] += move.rate;
  for (int state = 0; state < size(); ++state) eliminate(state, exits);
}

void BandedChain::eliminate(int state, std::vector<double>& exits) {
  const int later = last_[state] - state;
  double* const onward = &band_[at(state, state + 1)];
  // Summing the outflows, instead of updating the diagonal, avoids the one subtraction that would lose the tails.
  const double outflow = std::accumulate(onward, onward + later, exits[state]);
  const double stay = outflow > 0 ? 1 / outflow : 0;
  band_[at(state, state)] = stay;
  for (int j = 0; j < later; ++j) onward[j] *= stay;

  for (int i = state + 1; i <= last_[state]; ++i) {
    double* const row = &band_[at(i, state)];
    const double rate = row[0];
    if (rate == 0) continue;
    for (int j = 0; j < later; ++j) row[j + 1] += rate * onward[j];
    row[0] = rate * stay;
    exits[i] += row[0] * exits[state];
  }
}

void BandedChain::accumulate(const Block& rewards, const Kernels& kernels) {
  const Block band{band_.data() + reach_, size(), size(), std::ptrdiff_t{2} * reach_};
  kernels.substitute({band, first_, last_}, rewards);
}

std::vector<double> BandedChain::stationary() const {
  constexpr double kRescaleAbove = 1e50;
  std::vector<double> weight(size());
  weight.back() = 1;
  for (int state = size() - 2; state >= 0; --state) {
    double inflow = 0;
    for (int i = state + 1; i <= last_[state]; ++i) inflow += weight[i] * band_[at(i, state)];
    weight[state] = inflow;
    if (inflow > kRescaleAbove) {
      for (int i = state; i < size(); ++i) weight[i] /= inflow;
    }
  }
  const double total = std::accumulate(weight.begin(), weight.end(), 0.0);
  for (double& share : weight) share /= total;
  return weight;
}

}  // namespace pbftsim::ctmc
