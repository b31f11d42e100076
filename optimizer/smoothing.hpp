// Takes noise out of candidates' objectives, by what their neighbours scored.
#pragma once

#include <vector>

#include "optimizer/ranking.hpp"

namespace pbftsim {

/// Moves each feasible candidate's objectives onto a plane that is fitted to its nearest neighbours. One in a sparse
/// region, where the objectives may bend between neighbours, stays as it is.
std::vector<Candidate> smoothed(std::vector<Candidate> candidates);

}  // namespace pbftsim
