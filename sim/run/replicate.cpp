#include "sim/run/replicate.hpp"

#include "sim/cluster/observers.hpp"
#include "sim/multiscale/multiscale.hpp"
#include "sim/simgrid/engine.hpp"

namespace pbftsim::sim {

void simulate(const Replication& replication, const Platform& platform, const Deliver& deliver,
              const std::function<void()>& end_worker) {
  const auto& hosts = start_engine(platform);
  if (replication.multiscale) {
    run_multiscale(replication, hosts, deliver, end_worker);
  } else {
    Simulation simulation(replication, hosts);
    const auto observer = [&] {
      if (replication.calibration) return observe_calibration(simulation, deliver);
      replication.trials ? observe_trials(simulation, *replication.trials, deliver)
                         : observe_long_run(simulation, deliver);
    };
    simulation.run(observer, end_worker);
  }
  if (!clock_can_rewind(platform) || !rewind_clock()) end_worker();
}

}  // namespace pbftsim::sim
