#include "sim/engine.hpp"

#include <xbt/log.h>

#include <algorithm>
#include <csignal>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <stdexcept>

#include "sim/platform.hpp"

namespace pbftsim::sim {

namespace s4u = simgrid::s4u;

std::vector<s4u::Host*> start_engine(const std::string& platform) {
  xbt_log_control_set("root.thresh:error root.fmt:%m%n");
  static const s4u::Engine engine("pbftsim");  // This constructor leaves the command line alone.
  std::signal(SIGINT, SIG_IGN);                // The engine took the signal over; the parent deals with it.

  // What is set here, a platform's <config> cannot change.
  s4u::Engine::set_config("contexts/stack-size:128");  // KiB, and not 8 MiB for each node.
  s4u::Engine::set_config("contexts/nthreads:1");      // The actors share their state without locks.
  engine.load_platform(platform_path(platform));

  std::vector<s4u::Host*> hosts = engine.get_all_hosts();
  if (hosts.empty()) throw std::runtime_error("it has no host");
  std::sort(hosts.begin(), hosts.end(), [](const auto* a, const auto* b) { return a->get_name() < b->get_name(); });
  return hosts;
}

}  // namespace pbftsim::sim
