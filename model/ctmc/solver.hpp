// The exact metrics of a scenario.
#pragma once

#include "model/ctmc/kernels.hpp"
#include "model/evaluator.hpp"
#include "model/questions.hpp"

namespace pbftsim::ctmc {

/// Refuses a scenario that is invalid, is no Markov chain, or is too large.
Evaluation solve(const Scenario& scenario, const Questions& questions = {}, const Progress& progress = ignore_progress,
                 const Kernels& kernels = available_kernels().front());

}  // namespace pbftsim::ctmc
