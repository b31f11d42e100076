// The solver as an evaluator: a batch is shared among threads.
#pragma once

#include "model/evaluator.hpp"

namespace pbftsim::ctmc {

/// No thread outlives a batch, so the caller is free to fork between batches.
class ExactEvaluator final : public Evaluator {
 public:
  explicit ExactEvaluator(int jobs = 1) : jobs_(jobs) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override;

 private:
  int jobs_;
};

}  // namespace pbftsim::ctmc
