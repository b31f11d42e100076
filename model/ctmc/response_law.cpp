#include "model/ctmc/response_law.hpp"

#include <cmath>
#include <utility>

#include "model/metrics.hpp"

namespace pbftsim::ctmc {

ResponseLaw::ResponseLaw(const Environment& environment, std::span<const double> consensus, Levels seen_on_arrival,
                         std::function<void()> on_step)
    : environment_(environment),
      consensus_(consensus),
      seen_(std::move(seen_on_arrival)),
      on_step_(std::move(on_step)) {
  constexpr double kNegligible = 1e-12;  // Of all arrivals: far below the error of the inversion.
  for (double dropped = 0; seen_.size() > 1; seen_.pop_back()) {
    dropped += std::accumulate(seen_.back().begin(), seen_.back().end(), 0.0);
    if (dropped > kNegligible) break;
  }
}

double ResponseLaw::beyond(double time) const { return at(time)[0]; }

double ResponseLaw::percentile(double share, double guess) const {
  constexpr int kMostSteps = 200;
  double below = 0;
  double above = kInfinity;
  double time = guess;
  for (int step = 0; step < kMostSteps; ++step) {
    const auto [tail, density] = at(time);
    if (std::isnan(tail)) break;
    (tail > 1 - share ? below : above) = time;
    // Newton's step on the logarithm of the tail, which is nearly straight.
    const double newton = time + std::log(tail / (1 - share)) * tail / density;
    const bool trusted = tail > 1e-6 && density > 0;
    if (trusted && std::abs(newton - time) < 1e-5 * time && std::abs(tail / (1 - share) - 1) < 1e-4) return newton;
    if (above < below * (1 + 1e-9)) return time;
    const bool inside = trusted && newton > std::max(below, time / 8) && newton < std::min(above, time * 8);
    time = inside ? newton : below == 0 ? time / 8 : std::isinf(above) ? time * 8 : std::sqrt(below * above);
  }
  return kUnknown;
}

std::array<double, 2> ResponseLaw::at(double time) const {
  const std::vector<bool>& up = environment_.up;
  const auto transforms = [&](const Complexes& s) {
    on_step_();
    std::vector<Complexes> exits(up.size(), s);
    for (std::size_t i = 0; i < up.size(); ++i) exits[i] += consensus_[i];
    const BasicBandedChain<Complexes> round(environment_.moves, std::move(exits));

    // By Horner's rule: those who found a longer queue move up one place, and join those who found this one.
    std::vector<Complexes> waiting(up.size());
    Complexes survival;
    for (auto level = seen_.rbegin(); level != seen_.rend(); ++level) {
      for (std::size_t i = 0; i < up.size(); ++i) waiting[i] += (*level)[i];
      round.occupy(waiting);
      for (std::size_t i = 0; i < up.size(); ++i) {
        survival += waiting[i];
        waiting[i] = up[i] ? waiting[i] * consensus_[i] : 0;
      }
    }
    Complexes density;
    for (const Complexes& committed : waiting) density += committed;
    return std::array{survival, density};
  };
  return invert(transforms, time);
}

}  // namespace pbftsim::ctmc
