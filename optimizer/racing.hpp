// One search with simulation in the loop. docs/optimization.md gives the method.
#pragma once

#include "optimizer/goals.hpp"

namespace pbftsim {

struct EventBudget {
  double total;
  double shortest_run = 0;        ///< Fewer events than these say nothing about a candidate.
  double least_for_finalist = 0;  ///< The events that each point of the final front must get.
};

struct Race {
  Archive searched;   ///< By the short runs, and so flattered by chance.
  Archive confirmed;  ///< By long runs on fresh random streams.
  double events;
  std::optional<std::string> refusal;  ///< Of the first candidate that could not be evaluated.
};

/// Throws InputError if the budget is far too small.
Race race(const Scenario& base, const Goals& goals, Strategy strategy, const EvaluatorFor& evaluator_for,
          const EventBudget& budget, const Progress& progress);

}  // namespace pbftsim
