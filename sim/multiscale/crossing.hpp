// The events that could have taken a node from the hot pool, in a stretch of time in which none did.
#pragma once

#include <deque>
#include <vector>

#include "sim/simgrid/event_timer.hpp"

namespace pbftsim::sim {

/// The running timers of one kind over one stretch of time. Their events are a Poisson process on the line that their
/// hazards make, laid end to end.
class Risks {
 public:
  struct Strike {
    int actor;
    double time;
  };

  void measure(const std::deque<EventTimer>& timers, double from, double to);
  void clear();

  /// The expected number of events.
  [[nodiscard]] double total() const { return total_; }

  /// One event, drawn in proportion to the hazard. The total must be above 0, here and in the next.
  [[nodiscard]] Strike any(RandomStream& random) const;
  /// The first event, given that there is one.
  [[nodiscard]] Strike surely_first(RandomStream& random) const;
  /// The time of the first event, or infinity.
  [[nodiscard]] double first_time(RandomStream& random) const;

 private:
  /// The earliest of the event at `place` on the line and of those that are drawn beyond it.
  [[nodiscard]] Strike earliest_from(double place, RandomStream& random) const;
  [[nodiscard]] Strike strike_at(double place) const;

  const std::deque<EventTimer>* timers_ = nullptr;
  double from_ = 0;
  double to_ = 0;
  std::vector<double> ends_;  ///< Of each timer's part of the line.
  double total_ = 0;
};

}  // namespace pbftsim::sim
