// The life of each kind of actor. None of them ends.
#pragma once

#include "sim/clock.hpp"
#include "sim/pbft/replicas.hpp"
#include "sim/running_cluster.hpp"

namespace pbftsim::sim {

/// `restart` is null without rejuvenation.
[[noreturn]] void live_as_node(RunningCluster& cluster, Node& node, Clock& lifetime, Clock* restart);
[[noreturn]] void order_restarts(RunningCluster& cluster, Sleeper& sleeper);
[[noreturn]] void repair_nodes(RunningCluster& cluster, Clock& repair);
[[noreturn]] void demote_nodes(RunningCluster& cluster, Clock& demotion);
[[noreturn]] void promote_nodes(RunningCluster& cluster, Clock& promotion);
[[noreturn]] void send_transactions(RunningCluster& cluster, Clock& arrival);
[[noreturn]] void reach_consensus(RunningCluster& cluster, Clock& round);
/// In its place, with the protocol.
[[noreturn]] void propose_blocks(RunningCluster& cluster, pbft::Replicas& replicas, Recorder& recorder);

}  // namespace pbftsim::sim
