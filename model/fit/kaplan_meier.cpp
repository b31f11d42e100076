#include "model/fit/kaplan_meier.hpp"

#include <algorithm>
#include <cmath>

namespace pbftsim::fit {

std::vector<SurvivalStep> kaplan_meier(Spells spells) {
  std::ranges::sort(spells, {}, &Spell::time);
  const SpellTotals totals = totals_of(spells);
  double at_risk = totals.events + totals.censored;
  double survival = 1;
  double variance = 0;  // Of its logarithm.
  std::vector<SurvivalStep> steps;
  for (auto first = spells.begin(); first != spells.end();) {
    const auto last = std::ranges::upper_bound(first, spells.end(), first->time, {}, &Spell::time);
    const SpellTotals here = totals_of({first, last});
    if (here.events > 0) {
      survival *= 1 - here.events / at_risk;
      variance += survival > 0 ? here.events / (at_risk * (at_risk - here.events)) : 0;
      const double factor = survival > 0 ? std::exp(1.959963984540054 * std::sqrt(variance) / -std::log(survival)) : 1;
      steps.push_back({first->time, survival, std::pow(survival, factor), std::pow(survival, 1 / factor)});
    }
    at_risk -= here.events + here.censored;
    first = last;
  }
  return steps;
}

}  // namespace pbftsim::fit
