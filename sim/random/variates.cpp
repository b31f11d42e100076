#include "sim/random/variates.hpp"

#include <numbers>
#include <utility>

#include "model/periods.hpp"

namespace pbftsim::sim {

Variates::Variates(const Law& law, const StreamId& stream) : law_(law), stream_(stream) {
  if (law.kind() == Law::Kind::weibull) scale_ = 1 / std::tgamma(1 + 1 / law.form());
  if (law.kind() == Law::Kind::lognormal) scale_ = std::sqrt(std::log1p(law.form() * law.form()));
}

double Variates::seek(double time) {
  const Samples& trace = law_.samples();
  double ahead = -std::fmod(time - trace.lead + loop_of(law_), loop_of(law_));
  for (next_ = 0; ahead < 0; next_ = (next_ + 1) % trace.times.size()) ahead += trace.times[next_];
  return ahead / trace.mean;
}

double Variates::arrivals_until(double time) const {
  const Samples& trace = law_.samples();
  const double loops = std::floor((time - trace.lead) / loop_of(law_));
  double arrivals = loops * static_cast<double>(trace.times.size());
  double left = time - trace.lead - loops * loop_of(law_);
  for (auto gap = trace.times.begin(); left > 0 && gap != trace.times.end(); left -= *gap++) ++arrivals;
  return arrivals;
}

/// Box and Muller's.
double Variates::normal() {
  const double radius = std::sqrt(2 * exponential());
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

/// Marsaglia and Tsang's, with a scale of 1.
double Variates::gamma(double shape) {
  if (shape < 1) {
    const double larger = gamma(shape + 1);
    return larger * std::pow(uniform(), 1 / shape);
  }
  const double d = shape - 1.0 / 3;
  for (;;) {
    const double x = normal();
    const double v = std::pow(1 + x / std::sqrt(9 * d), 3);
    if (v > 0 && -exponential() < x * x / 2 + d - d * v + d * std::log(v)) return d * v;
  }
}

double Variates::draw_other() {
  switch (law_.kind()) {
    case Law::Kind::weibull:
      return scale_ * std::pow(exponential(), 1 / law_.form());
    case Law::Kind::lognormal:
      return std::exp(scale_ * (normal() - scale_ / 2));
    case Law::Kind::by_hot_nodes:
      return exponential();
    case Law::Kind::gamma:
      return gamma(law_.form()) / law_.form();
    case Law::Kind::uniform:
      return 2 * std::lerp(law_.from(), law_.to(), uniform()) / (law_.from() + law_.to());
    case Law::Kind::empirical: {
      const Samples& samples = law_.samples();
      return samples.times[static_cast<std::size_t>(uniform() * static_cast<double>(samples.times.size()))] /
             samples.mean;
    }
    case Law::Kind::trace: {
      const Samples& trace = law_.samples();
      return trace.times[std::exchange(next_, (next_ + 1) % trace.times.size())] / trace.mean;
    }
    default:
      return 1;
  }
}

}  // namespace pbftsim::sim
