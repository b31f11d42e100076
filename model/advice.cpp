#include "model/advice.hpp"

#include <algorithm>

#include "model/domains.hpp"
#include "model/text.hpp"

namespace pbftsim {
namespace {

/// With the protocol, a block's quorum follows the hot pool and not the threshold.
void check_overlap(const Scenario& scenario, std::vector<Warning>& advice) {
  const Cluster& cluster = scenario.cluster;
  const int safe = (cluster.voters() + cluster.faults() + 2) / 2;
  if (cluster.needed() >= safe || scenario.pbft) return;
  advice.push_back(
      {Concern::advice, "overlap",
       text("cluster.min_active is ", cluster.needed(), ", but two quorums of ", cluster.voters(),
            " voters share an honest node only from ", safe,
            " on. That is safe only if the membership shrinks as nodes go, as the paper assumes; for a fixed "
            "one, give cluster.quorum")});
}

void check_sites(const Scenario& scenario, std::vector<Warning>& advice) {
  const Cluster& cluster = scenario.cluster;
  if (!cluster.has_sites()) return;
  std::vector<std::string> vital;
  for (const Domain& domain : domains_of(scenario)) {
    if (domain.voters() > cluster.spares()) vital.push_back(domain.name);
  }
  if (!vital.empty()) {
    advice.push_back(
        {Concern::advice, "site",
         text("the loss of ", listed(vital, "or"), " alone stops the service, which needs ", cluster.needed(), " of ",
              cluster.voters(), " votes; ",
              cluster.spares() > 0 ? text("keep each site to ", cluster.spares(), " of the voters") : "add voters")});
  }
  const auto inherits = [](const Site& site) { return !site.standby; };
  if (cluster.standby > 0 && (cluster.zones || std::ranges::any_of(cluster.sites, inherits))) {
    advice.push_back({Concern::advice, "standby",
                      text("cluster.standby holds for each site, so ", cluster.nodes - cluster.voters(), " of the ",
                           cluster.nodes, " nodes are in reserve")});
  }
}

/// A voter that raises the quorum by one is one more that can fail, and none more that may.
void check_last_voter(const Scenario& scenario, std::vector<Warning>& advice) {
  const Cluster& cluster = scenario.cluster;
  const int fewer = cluster.voters() - 1;
  if (!cluster.quorum || fewer < 1 || votes_under(*cluster.quorum, fewer) == cluster.needed()) return;
  const int faults = faults_under(*cluster.quorum, fewer);
  if (faults < cluster.byzantine || (faults == 0 && cluster.faults() > 0)) return;
  advice.push_back({Concern::advice, "voter",
                    text(cluster.voters(), " voters can lose ", cluster.spares(), ", as ", fewer,
                         " can, so the last node lowers availability",
                         faults < cluster.faults() ? text(", though it raises f to ", cluster.faults(),
                                                          "; if you need that, set cluster.byzantine")
                                                   : "; remove it, or make it a standby")});
}

}  // namespace

std::vector<Warning> advice_on(const Scenario& scenario) {
  std::vector<Warning> advice;
  for (const auto check : {check_overlap, check_sites, check_last_voter}) check(scenario, advice);
  return advice;
}

}  // namespace pbftsim
