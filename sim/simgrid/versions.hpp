// All that differs between the versions of SimGrid, from 3.32 on. No other file tests the version.
#pragma once

#include <simgrid/version.h>

#include <functional>
#include <simgrid/s4u/Comm.hpp>
#include <utility>

#if __has_include(<simgrid/simcall.hpp>)
#include <simgrid/simcall.hpp>
#else
#include <simgrid/simix.hpp>
#endif

namespace pbftsim::sim {

/// `action` runs in SimGrid's kernel.
inline void when_communication_ends(const std::function<void(const simgrid::s4u::Activity&)>& action) {
#if SIMGRID_VERSION >= 33400
  simgrid::s4u::Comm::on_completion_cb(action);
#else
  simgrid::s4u::Activity::on_completion_cb(action);
#endif
}

/// For an actor: has SimGrid's kernel do this, and waits until it has.
template <class Action>
void in_kernel(Action action) {
  simgrid::kernel::actor::simcall_answered(std::move(action));
}

}  // namespace pbftsim::sim
