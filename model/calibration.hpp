// How long the protocol takes for a block when nothing goes wrong.
#pragma once

#include <vector>

namespace pbftsim {

/// On an idle network, with the first so many nodes as the replicas.
struct CommitTime {
  int hot_nodes;
  double first_primary;  ///< With node 0 as the primary.
  double mean;           ///< Over all of them as the primary.
};

/// For each size of the hot pool at which the service is up.
using Calibration = std::vector<CommitTime>;

}  // namespace pbftsim
