// Carries messages from node to node over the platform's links.
#pragma once

#include <simgrid/forward.h>

#include <functional>
#include <list>
#include <vector>

#include "sim/pbft/round.hpp"

namespace pbftsim::sim::pbft {

/// These are SimGrid's host-to-host communications. A mailbox would hand messages over in the order in which they
/// were sent, and so let one from far away hold up those from nearby. A process can have only one of these.
class Network {
 public:
  /// `hosts` has each node's. `deliver` runs in SimGrid's kernel, and must not wait.
  Network(std::vector<simgrid::s4u::Host*> hosts, std::function<void(int node, Delivery)> deliver);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  ~Network();

  /// Only from SimGrid's kernel, since it reports the end of just those communications that it started itself.
  void send(int from, int to, double bytes, Delivery delivery);

 private:
  struct Transfer {
    int from;
    int to;
    double bytes;
    Delivery delivery;
    simgrid::s4u::CommPtr communication{};
    std::list<Transfer>::iterator place{};
  };

  /// From one node to another. What a slow link cannot take yet waits here, and is dropped once it is stale.
  struct Channel {
    int in_flight = 0;
    std::list<Transfer> backlog;
  };

  Channel& channel_of(const Transfer& transfer) { return channels_[transfer.from * hosts_.size() + transfer.to]; }
  void move_on(Channel& channel);
  void arrive(Transfer& transfer);

  std::vector<simgrid::s4u::Host*> hosts_;
  std::function<void(int, Delivery)> deliver_;
  std::vector<Channel> channels_;
  std::list<Transfer> in_flight_;
  std::list<Transfer> spent_;  ///< To be used again. SimGrid still reads a communication just after its end.
};

}  // namespace pbftsim::sim::pbft
