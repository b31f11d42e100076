// What an evaluator has to say beside its numbers.
#pragma once

#include <string>

namespace pbftsim {

enum class Concern {
  no_long_run,    ///< The service stops for good, or never goes down.
  out_of_range,   ///< A value is beyond what a double holds.
  left_out,       ///< A metric would take too long.
  approximate,    ///< A simpler chain stood in.
  idle_setting,   ///< A key has no effect.
  hasty_timeout,  ///< The protocol would give up on a sound primary.
  heavy_tail,
  too_few_events,
  crowded_out,  ///< Transactions took the events that the pools needed.
  run_cut_short,
  unsettled,
  imprecise,
  fell_back,  ///< The multiscale method, or a part of it, could not run.
  advice,     ///< The cluster could be laid out better.
  overloaded,
};

/// Warnings of one concern and subject differ only in their figures, so those of many scenarios can be counted as one.
struct Warning {
  Concern concern;
  std::string subject;  ///< The metrics or the key that it is about, if any.
  std::string text;
};

}  // namespace pbftsim
