#include "sim/actors.hpp"

namespace pbftsim::sim {

void live_as_node(RunningCluster& cluster, Node& node, Clock& lifetime) {
  for (;;) {
    node.moved.wait_until([&] { return node.hot; });
    if (lifetime.run_unless(node.moved)) cluster.crash(node);
  }
}

void repair_nodes(RunningCluster& cluster, Clock& repair) {
  for (;;) {
    Node& node = cluster.take_crashed_node();
    repair.run();
    cluster.repaired(node);
  }
}

void demote_nodes(RunningCluster& cluster, Clock& demotion) {
  for (;;) {
    cluster.wait_for_spare();
    demotion.run();
    if (cluster.has_spare()) cluster.demote_oldest();  // A crash may have used up the spare in the meantime.
  }
}

void promote_nodes(RunningCluster& cluster, Clock& promotion) {
  for (;;) {
    cluster.wait_for_warm_node();
    promotion.run();
    cluster.promote_longest_waiting();
  }
}

void send_transactions(RunningCluster& cluster, Clock& arrival) {
  for (;;) {
    arrival.run();
    cluster.submit_transaction();
  }
}

void reach_consensus(RunningCluster& cluster, Clock& round) {
  for (;;) {
    cluster.wait_for_round();
    if (round.run_unless(cluster.outage())) cluster.commit_oldest();
  }
}

}  // namespace pbftsim::sim
