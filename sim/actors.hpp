// The life of each kind of actor. None of them ends.
#pragma once

#include "sim/clock.hpp"
#include "sim/running_cluster.hpp"

namespace pbftsim::sim {

[[noreturn]] void live_as_node(RunningCluster& cluster, Node& node, Clock& lifetime);
[[noreturn]] void repair_nodes(RunningCluster& cluster, Clock& repair);
[[noreturn]] void demote_nodes(RunningCluster& cluster, Clock& demotion);
[[noreturn]] void promote_nodes(RunningCluster& cluster, Clock& promotion);
[[noreturn]] void send_transactions(RunningCluster& cluster, Clock& arrival);
[[noreturn]] void reach_consensus(RunningCluster& cluster, Clock& round);

}  // namespace pbftsim::sim
