#include "sim/record/recorder.hpp"

#include <utility>

namespace pbftsim::sim {

Recorder::Recorder(const Replication& replication)
    : scenario_(replication.scenario),
      percentiles_(replication.percentiles),
      per_place_(1.0 / replication.scenario.cluster.queue_capacity) {
  const Scenario& scenario = replication.scenario;
  for (int hot = 0; hot <= scenario.cluster.nodes; ++hot) {
    const double distance = (hot - scenario.cluster.needed() + 0.5) / 2;
    nearness_.push_back(1 / (1 + distance * distance));
  }
  started_afresh(scenario.cluster.voters());
  if (scenario.sla && !is_multiscale(replication)) window_.emplace(*scenario.sla);
}

void Recorder::skip(double duration, double arrivals) {
  book(duration);
  period_start_ -= duration;
  tally_.dropped += arrivals;
  tally_.events[index(Event::arrival)] += arrivals;
}

void Recorder::rewind() {
  period_start_ -= now_;
  now_ = lag_ = 0;
}

Tally Recorder::close_batch() {
  for (std::size_t kind = 0; kind < kKindsOfEvent; ++kind) {
    for (std::size_t w = 0; w < kWeightings; ++w) tally_.expected[kind][w] += std::exchange(exposure_[kind][w], 0);
  }
  return std::exchange(tally_, {});
}

}  // namespace pbftsim::sim
