#include "model/ctmc/pools/environment.hpp"

#include <utility>

namespace pbftsim::ctmc {

Environment part_of(const Environment& environment, std::span<const int> states) {
  Environment part;
  std::vector<int> number(environment.up.size(), -1);
  for (const int state : states) {
    number[state] = static_cast<int>(part.up.size());
    part.up.push_back(environment.up[state]);
    part.hot.push_back(environment.hot[state]);
  }
  for (const auto& [from, to, rate] : environment.moves) {
    if (number[from] >= 0 && number[to] >= 0) part.moves.push_back({number[from], number[to], rate});
  }
  return part;
}

SplitEnvironment::SplitEnvironment(const Environment& environment, double unit) {
  number.reserve(environment.up.size());
  for (const bool is_up : environment.up) number.push_back(is_up ? up++ : down++);
  for (const auto& [from, to, rate] : environment.moves) {
    auto& from_up = environment.up[to] ? among_up : falling;
    auto& from_down = environment.up[to] ? rising : among_down;
    (environment.up[from] ? from_up : from_down).push_back({number[from], number[to], rate / unit});
  }
}

BandedChain SplitEnvironment::outage(double other_exit) const {
  std::vector<double> exits(down, other_exit);
  for (const Move& move : rising) exits[move.from] += move.rate;
  return {among_down, std::move(exits)};
}

}  // namespace pbftsim::ctmc
