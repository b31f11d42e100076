#include "sim/pbft/network.hpp"

#include <cmath>
#include <simgrid/s4u/Comm.hpp>
#include <utility>

#include "sim/simgrid/versions.hpp"

namespace pbftsim::sim::pbft {
namespace {

namespace s4u = simgrid::s4u;

constexpr int kMostInFlight = 16;  // On one channel. SimGrid shares a link anew among all of them at each change.

}  // namespace

Network::Network(std::vector<s4u::Host*> hosts, std::function<void(int, Delivery)> deliver)
    : hosts_(std::move(hosts)), deliver_(std::move(deliver)), channels_(hosts_.size() * hosts_.size()) {
  when_communication_ends([this](const s4u::Activity& activity) {
    if (auto* transfer = activity.get_data<Transfer>()) arrive(*transfer);
  });
}

Network::~Network() = default;

void Network::send(int from, int to, double bytes, Delivery delivery) {
  if (spent_.empty()) spent_.emplace_back();
  Transfer& transfer = spent_.front() = {from, to, bytes, std::move(delivery), nullptr, spent_.begin()};
  Channel& channel = channel_of(transfer);
  channel.backlog.splice(channel.backlog.end(), spent_, transfer.place);
  move_on(channel);
}

void Network::move_on(Channel& channel) {
  while (!channel.backlog.empty()) {
    Transfer& next = channel.backlog.front();
    if (next.delivery.round->stale) {
      channel.backlog.pop_front();
      continue;
    }
    if (channel.in_flight == kMostInFlight) return;
    ++channel.in_flight;
    in_flight_.splice(in_flight_.end(), channel.backlog, next.place);
    next.communication = s4u::Comm::sendto_init(hosts_[next.from], hosts_[next.to]);
    static_cast<s4u::Activity&>(*next.communication).set_data(&next);
    next.communication->set_payload_size(std::llround(next.bytes));
    if (next.communication->get_state() != s4u::Activity::State::STARTED)
      next.communication->start();  // If it is empty.
  }
}

void Network::arrive(Transfer& transfer) {
  Channel& channel = channel_of(transfer);
  --channel.in_flight;
  spent_.splice(spent_.end(), in_flight_, transfer.place);
  deliver_(transfer.to, std::move(transfer.delivery));
  move_on(channel);
}

}  // namespace pbftsim::sim::pbft
