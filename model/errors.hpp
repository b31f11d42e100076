// The ways in which a command can end without a result.
#pragma once

#include <stdexcept>

namespace pbftsim {

/// The user can mend this. The message names the place and the remedy.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input was fine, but the run failed: a worker died, the disk is full.
struct RunError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pbftsim
