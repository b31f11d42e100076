#include <cstdio>

#include "model/ctmc/solver.hpp"

int main() {
  using namespace pbftsim;
  const Scenario cluster{{.nodes = 15, .byzantine = 3, .queue_capacity = 20},
                         {.arrival = 4, .consensus = 5, .failure = 0.5, .repair = 10, .demotion = 0.2, .promotion = 8}};
  std::printf("%f\n", ctmc::solve(cluster).metrics.value(Metric::availability));
}
