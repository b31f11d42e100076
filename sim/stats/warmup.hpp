// How long a series takes to forget its start, and its past.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pbftsim::stats {

/// One quantity in equal time steps, once for each of several independent runs of equal length.
using Ensemble = std::span<const std::vector<double>>;

/// The steps to discard, by the marginal standard error rule (MSER) on the mean over the runs: the earliest cut
/// that comes near to giving the rest its smallest standard error. At most half of the steps.
std::size_t steps_to_discard(Ensemble runs);

/// The area under the autocorrelation function, in steps, from step `first` on: 0.5 for independent steps, and 0
/// for a constant. Runs that each stay at a level of their own count as long correlated.
double correlation_steps(Ensemble runs, std::size_t first);

}  // namespace pbftsim::stats
