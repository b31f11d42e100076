#include "model/ctmc/pools/pool_solution.hpp"

namespace pbftsim::ctmc {

PoolSolution::PoolSolution(const Scenario& scenario) : scenario_(scenario) {
  if (scenario.cluster.has_sites()) {
    sites_ = solve_sites(scenario);
    long_run_ = sites_->long_run;
    can_go_down_ = sites_->can_go_down;
    return;
  }
  pools_ = long_run_distribution(scenario);
  long_run_ = ctmc::long_run(pools_.chain, pools_.probability);
  can_go_down_ = scenario.rates.failure.happens();
  stops_for_good_ = can_go_down_ && !circulates(scenario.rates);
}

const Environment& PoolSolution::environment() { return sites_ ? joint().environment : pools_.chain.environment; }

std::span<const double> PoolSolution::probability() { return sites_ ? joint().probability : pools_.probability; }

const Environment& PoolSolution::from_start() {
  if (!stops_for_good_) return environment();
  if (!passing_) passing_ = pool_chain(scenario_);
  return passing_->environment;
}

const JointChain& PoolSolution::joint() {
  if (!joint_) joint_ = joint_chain(sites_->kinds, scenario_.cluster.needed());
  return *joint_;
}

}  // namespace pbftsim::ctmc
