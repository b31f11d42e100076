// One search with simulation in the loop. docs/optimization.md gives the method.
#pragma once

#include "optimizer/goals.hpp"

namespace pbftsim {

struct Race {
  Archive searched;   ///< By the short runs, and so flattered by luck.
  Archive confirmed;  ///< By long runs on fresh random streams.
  double events;
};

/// Throws InputError if `events` are far too few.
Race race(const Scenario& base, const Goals& goals, Strategy strategy, const EvaluatorFor& evaluator_for, double events,
          const Progress& progress);

}  // namespace pbftsim
