// What was read from a log, and how.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/fit/incidents.hpp"

namespace pbftsim::io {

struct LogReading {
  std::size_t rows = 0;   ///< Those that were taken.
  std::string columns{};  ///< What each was taken for, as a phrase.
  std::vector<std::string> passed_over{};
  std::vector<std::string> notes{};  ///< Sentences on all else that was decided.
  std::vector<std::string> warnings{};
  std::optional<double> mean_incident{};  ///< The mean length of those that ended, as they were written.

  std::optional<fit::IncidentLog> incidents{};  ///< Else it is a file of durations.
  fit::Spells durations{};
};

}  // namespace pbftsim::io
