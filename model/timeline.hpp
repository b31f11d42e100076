// A stretch of one simulated run, to look at.
#pragma once

#include <vector>

namespace pbftsim {

/// The means over one short step.
struct Snapshot {
  double time;
  double hot;
  double warm;
  double repair;
  double queued;
};

using Timeline = std::vector<Snapshot>;

}  // namespace pbftsim
