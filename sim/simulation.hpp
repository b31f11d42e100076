// One replication, inside a worker: puts the actors on their hosts and observes them.
#pragma once

#include <functional>
#include <string>

#include "sim/replication.hpp"

namespace pbftsim::sim {

/// The exit status of a worker whose platform cannot be used.
inline constexpr int kBadPlatformStatus = 2;

/// Hands over the warm-up's tally and then each batch's, and ends the process: unwinding every actor's stack would
/// take longer than a short replication does.
[[noreturn]] void simulate_and_exit(const Replication& replication, const std::string& platform,
                                    const std::function<void(const Tally&)>& deliver);

}  // namespace pbftsim::sim
