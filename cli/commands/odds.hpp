// Makes what evaluates an experiment's uncertain inputs.
#pragma once

#include "cli/commands.hpp"
#include "optimizer/uncertainty.hpp"

namespace pbftsim::cli {

/// A simulation gets fewer draws than the solver, and a rough run for each.
inline constexpr int kSimulatedDraws = 64;

/// These three need an experiment with `uncertainty`. In a search the odds have an assurance.
OddsMaker solved_odds(const Request& request, const Questions& questions);
/// For the short runs of a search: `effort` is that of all draws together.
OddsMaker simulated_odds(const Request& request, const Questions& questions, const Effort& effort);
/// For all the draws of one point.
double least_events_for_odds(const Request& request, const Questions& questions);
/// For results: the draws of a point share up to `most_events`. Throws InputError if that is too little.
OddsMaker simulated_odds(const Request& request, const Questions& questions, double most_events,
                         std::vector<std::string>& warnings);

}  // namespace pbftsim::cli
