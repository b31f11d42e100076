#include "model/fit/line_search.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace pbftsim::fit {
namespace {

constexpr double kFirstStep = 0.1;

double crossing(const Profile& curve, const Peak& peak, double level, double limit) {
  const auto above = [&](double x) { return std::max(curve(x) - level, -1e3); };
  const double side = limit > peak.at ? 1 : -1;
  Peak inner{peak.at, peak.height - level};
  for (double step = kFirstStep; inner.at != limit; step *= 2.5) {
    const double next = side * (limit - inner.at) > step ? inner.at + side * step : limit;
    const Peak outer{next, above(next)};
    if (outer.height < 0) {
      const auto [left, right] = side > 0 ? std::pair(inner, outer) : std::pair(outer, inner);
      boost::uintmax_t steps = 60;
      const auto [low, high] = boost::math::tools::toms748_solve(
          above, left.at, right.at, left.height, right.height, [](double a, double b) { return b - a < 1e-7; }, steps);
      return (low + high) / 2;
    }
    inner = outer;
  }
  return side * kInfinity;
}

}  // namespace

Peak climb(const Profile& curve, double guess, const Interval& limits) {
  const auto point = [&](double x) {
    x = std::clamp(x, limits.low, limits.high);
    return Peak{x, curve(x)};
  };
  Peak behind = point(guess - kFirstStep);
  Peak best = point(guess + kFirstStep);
  if (behind.height > best.height) std::swap(behind, best);
  Peak ahead = point(best.at + (best.at - behind.at));
  while (ahead.height > best.height) {
    behind = std::exchange(best, ahead);
    ahead = point(best.at + 2 * (best.at - behind.at));
  }
  // Brent's tolerance is relative, so the search is centred on 0.
  const auto [at, depth] = boost::math::tools::brent_find_minima([&](double x) { return -curve(best.at + x); },
                                                                 std::min(behind.at, ahead.at) - best.at,
                                                                 std::max(behind.at, ahead.at) - best.at, 22);
  return -depth > best.height ? Peak{best.at + at, -depth} : best;
}

Interval where_above(const Profile& curve, const Peak& peak, double level, const Interval& limits) {
  return {peak.at > limits.low ? crossing(curve, peak, level, limits.low) : -kInfinity,
          peak.at < limits.high ? crossing(curve, peak, level, limits.high) : kInfinity};
}

}  // namespace pbftsim::fit
