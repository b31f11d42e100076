#include "optimizer/uncertain_input.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/random/sobol.hpp>
#include <cmath>

namespace pbftsim {
namespace {

double value_at(const UncertainInput& input, double share) {
  if (const auto* seen = std::get_if<Seen>(&input.doubt)) {
    const double factor = boost::math::gamma_p_inv(seen->events, share) / seen->events;
    return input.parameter->kind == Parameter::Kind::rate ? factor : 1 / factor;
  }
  const auto [from, to] = std::get<Between>(input.doubt);
  const boost::math::normal standard;
  return std::sqrt(from * to) * std::pow(to / from, quantile(standard, share) / quantile(standard, 0.95) / 2);
}

}  // namespace

Draws::Draws(Uncertainty inputs, int count) : inputs_(std::move(inputs)), quantiles_(count), values_(count) {
  boost::random::sobol points(inputs_.size());
  for (int draw = 0; draw < count; ++draw) {
    for (const UncertainInput& input : inputs_) {
      const double corner =
          draw == 0 ? 0 : std::ldexp(static_cast<double>(points()), -64);  // Boost leaves out the origin.
      quantiles_[draw].push_back(corner + 0.5 / count);
      values_[draw].push_back(value_at(input, quantiles_[draw].back()));
    }
  }
}

Scenario Draws::applied(Scenario scenario, int draw) const {
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const Parameter& parameter = *inputs_[i].parameter;
    const double value =
        values_[draw][i] * (std::holds_alternative<Seen>(inputs_[i].doubt) ? parameter.get(scenario) : 1);
    parameter.set(scenario, std::isinf(value) ? value : std::clamp(value, parameter.least, parameter.most));
  }
  return scenario;
}

}  // namespace pbftsim
