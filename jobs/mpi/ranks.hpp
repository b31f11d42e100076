// What the ranks do. They pass bytes between pbftsim processes, and never look inside them.
#pragma once

#include <csignal>

#include "jobs/mpi/child.hpp"

namespace pbftsim::mpi {

/// Rank 0: gives each task of the command to a rank that is free, itself included. Passes `interrupted` on to the
/// command, and returns that one's exit status.
int lead(Child& command, Child& worker, int ranks, const volatile std::sig_atomic_t& interrupted);

/// Any other rank, until rank 0 is done.
void follow(Child& worker, const volatile std::sig_atomic_t& interrupted);

}  // namespace pbftsim::mpi
