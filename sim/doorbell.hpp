// How one actor wakes another.
#pragma once

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Semaphore.hpp>

namespace pbftsim::sim {

/// Ringing with nobody waiting does nothing and costs no call into SimGrid. Any other call lets other actors run,
/// so change the state first and ring afterwards.
class Doorbell {
 public:
  void ring() {
    if (waiting_ == 0) return;
    --waiting_;
    semaphore_->release();
  }

  /// Waiters wake in the order in which they came.
  void wait() {
    ++waiting_;
    semaphore_->acquire();
  }

  template <class Condition>
  void wait_until(Condition met) {
    while (!met()) wait();
  }

  /// For a bell with one waiter. Returns whether the whole time passed.
  ///
  /// This uses SimGrid's timers, and not `sleep_for` or `acquire_timeout`. Those pass through the CPU-sharing
  /// model, which is slower and matches times within a fixed precision: too coarse a one stretches short waits, and
  /// with too fine a one a wake-up that the clock misses by a rounding error never comes.
  bool wait_at_most(double seconds) {
    bool timed_out = false;
    auto* alarm = simgrid::kernel::timer::Timer::set(simgrid::s4u::Engine::get_clock() + seconds, [&] {
      timed_out = true;
      ring();
    });
    wait();
    if (!timed_out) alarm->remove();
    return timed_out;
  }

 private:
  simgrid::s4u::SemaphorePtr semaphore_ = simgrid::s4u::Semaphore::create(0);
  int waiting_ = 0;
};

}  // namespace pbftsim::sim
