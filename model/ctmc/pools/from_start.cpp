#include "model/ctmc/pools/from_start.hpp"

#include <cmath>

#include "model/ctmc/numerics/laplace.hpp"

namespace pbftsim::ctmc {

double time_to_first_outage(const Environment& environment) {
  const SplitEnvironment split(environment, 1);
  std::vector<double> exits(split.up);
  for (const Move& move : split.falling) exits[move.from] += move.rate;
  std::vector<double> time(split.up);
  time.back() = 1;
  BandedChain(split.among_up, std::move(exits)).occupy(time);
  // Where the last outflow underflows, the time is past the range of a double.
  return time.back() > 0 ? std::accumulate(time.begin(), time.end(), 0.0) : HUGE_VAL;
}

double availability_at(const Environment& environment, double time) {
  if (time == 0) return 1;
  const std::size_t states = environment.up.size();
  const auto transforms = [&](const Complexes& s) {
    std::vector<Complexes> weight(states);
    weight.back() = 1;
    BasicBandedChain<Complexes>(environment.moves, std::vector(states, s)).occupy(weight);
    std::array<Complexes, 2> down_and_up;
    for (std::size_t i = 0; i < states; ++i) down_and_up[environment.up[i] ? 1 : 0] += weight[i];
    return down_and_up;
  };
  // The error of each is in proportion to its size, so the smaller one is the better known.
  const auto [down, up] = invert(transforms, time);
  return std::clamp(down < up ? 1 - down : up, 0.0, 1.0);
}

}  // namespace pbftsim::ctmc
