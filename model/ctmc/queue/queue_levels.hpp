// The queue in its environment, solved level by level from full to empty. docs/solver.md derives the method.
#pragma once

#include <functional>

#include "model/ctmc/queue/ascent.hpp"

namespace pbftsim::ctmc {

struct Queue {
  double arrival;
  std::vector<double> consensus;  ///< In each state of the environment; 0 where it is down.
  int capacity;
};

struct QueueSolution {
  double drop_probability;
  double throughput;
  double length;
  double response_time;
  Levels seen_on_arrival{};  ///< By accepted transactions. Only if it was asked for.
};

/// Time grows with the capacity, and memory does not, unless `with_levels`.
/// `on_level` hears the share of the levels that is done.
QueueSolution solve_queue(const Environment& environment, const Queue& queue, bool with_levels, const Kernels& kernels,
                          const std::function<void(double)>& on_level);

}  // namespace pbftsim::ctmc
