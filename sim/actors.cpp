#include "sim/actors.hpp"

namespace pbftsim::sim {

void live_as_node(RunningCluster& cluster, Node& node, Clock& lifetime) {
  for (;;) {
    node.moved.wait_until([&] { return node.hot; });
    if (lifetime.run_unless(node.moved) && node.hot) cluster.crash(node);
  }
}

void repair_nodes(RunningCluster& cluster, Clock& repair) {
  for (;;) {
    Node& node = cluster.take_crashed_node();
    if (repair.run()) cluster.repaired(node);
  }
}

void demote_nodes(RunningCluster& cluster, Clock& demotion) {
  for (;;) {
    cluster.wait_for_spare();
    // A crash may have used up the spare in the meantime.
    if (demotion.run() && cluster.has_spare()) cluster.demote_oldest();
  }
}

void promote_nodes(RunningCluster& cluster, Clock& promotion) {
  for (;;) {
    cluster.wait_for_warm_node();
    if (promotion.run()) cluster.promote_longest_waiting();
  }
}

void send_transactions(RunningCluster& cluster, Clock& arrival) {
  for (;;) {
    if (arrival.run()) cluster.submit_transaction();
  }
}

void reach_consensus(RunningCluster& cluster, Clock& round) {
  for (;;) {
    cluster.wait_for_round();
    if (round.run_unless(cluster.outage())) cluster.commit_oldest();
  }
}

}  // namespace pbftsim::sim
