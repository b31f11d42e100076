// How the readers of numbers, times and dates refuse.
#pragma once

#include <stdexcept>

namespace pbftsim::io {

/// The message completes "the value is '...', but ...". The caller knows the place.
struct QuantityError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct NotANumber : QuantityError {
  NotANumber() : QuantityError("that is not a number") {}
};

}  // namespace pbftsim::io
