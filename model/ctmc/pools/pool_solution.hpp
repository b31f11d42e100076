// The pools of a scenario, solved: as one chain, or site by site.
#pragma once

#include <optional>

#include "model/ctmc/pools/joint_chain.hpp"

namespace pbftsim::ctmc {

class PoolSolution {
 public:
  /// The scenario must outlive this.
  explicit PoolSolution(const Scenario& scenario);

  [[nodiscard]] const PoolMetrics& long_run() const { return long_run_; }
  [[nodiscard]] bool can_go_down() const { return can_go_down_; }
  /// Whether nodes crash and never return.
  [[nodiscard]] bool stops_for_good() const { return stops_for_good_; }

  /// The states that recur, and the chance of each. With sites, the first call builds their joint chain.
  const Environment& environment();
  std::span<const double> probability();
  /// With the states that the way from the start passes through too.
  const Environment& from_start();

 private:
  const JointChain& joint();

  const Scenario& scenario_;
  std::optional<SiteChains> sites_;
  std::optional<JointChain> joint_;
  PoolDistribution pools_;
  std::optional<PoolChain> passing_;
  PoolMetrics long_run_;
  bool can_go_down_;
  bool stops_for_good_ = false;
};

}  // namespace pbftsim::ctmc
