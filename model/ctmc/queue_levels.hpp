// The queue in its environment, solved level by level from full to empty. docs/solver.md derives the method.
#pragma once

#include <functional>

#include "model/ctmc/pool_chain.hpp"

namespace pbftsim::ctmc {

struct Queue {
  double arrival;
  double consensus;
  int capacity;
};

struct QueueMetrics {
  double drop_probability;
  double throughput;
  double length;
  double response_time;
};

/// Time grows with the capacity, and memory does not. `on_level` hears the share of the levels that is done.
QueueMetrics solve_queue(const Environment& environment, const Queue& queue, const Kernels& kernels,
                         const std::function<void(double)>& on_level);

}  // namespace pbftsim::ctmc
