// Whether nodes fail together more often than independent ones would.
#pragma once

#include "model/fit/incidents.hpp"

namespace pbftsim::fit {

/// The three shares are of all failures.
struct Coincidence {
  double together = 0;         ///< Those that began at the very time of another node's.
  double close = 0;            ///< Those that began within `window` of one.
  double by_chance = 0;        ///< What that would be for independent nodes.
  double window = 0;           ///< A minute; or 0 where the log's times are no finer than that.
  bool beyond_chance = false;  ///< At a significance of 0.1%, since failures that merely follow a busy hour count too.
};

/// `failures` are in the order of time. `minute` is one, in their unit.
Coincidence coincidence_of(std::span<const Onset> failures, const IncidentLog& log, double minute);

}  // namespace pbftsim::fit
