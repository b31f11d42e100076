#include "model/evaluator.hpp"

#include <utility>

#include "model/errors.hpp"

namespace pbftsim {

Evaluation evaluate_one(Evaluator& evaluator, const Scenario& scenario, const Progress& progress) {
  Evaluation evaluation = std::move(evaluator.evaluate({&scenario, 1}, progress).front());
  if (evaluation.refusal) throw InputError(*evaluation.refusal);
  return evaluation;
}

}  // namespace pbftsim
