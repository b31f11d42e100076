#include "sim/simgrid/engine.hpp"

#include <dlfcn.h>
#include <malloc.h>
#include <xbt/log.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <stdexcept>

#include "sim/simgrid/platform.hpp"
#include "sim/simgrid/versions.hpp"

namespace pbftsim::sim {

namespace s4u = simgrid::s4u;

namespace {

std::vector<s4u::Host*> create_engine(const Platform& platform) {
  mallopt(M_MMAP_THRESHOLD, 1 << 24);  // The next replication reuses the stacks of this one.
  mallopt(M_TRIM_THRESHOLD, 1 << 28);
  xbt_log_control_set("root.thresh:error root.fmt:%m%n");
  static const s4u::Engine engine("pbftsim");  // This constructor leaves the command line alone.
  std::signal(SIGINT, SIG_IGN);                // The engine took the signal over; the parent deals with it.

  // What is set here, a platform's <config> cannot change.
  s4u::Engine::set_config("contexts/stack-size:128");  // KiB, and not 8 MiB for each node.
  s4u::Engine::set_config("contexts/nthreads:1");      // The actors share their state without locks.
  // The figures as the platform states them. The default model multiplies each latency by 13.
  for (const char* setting : {"network/model:CM02", "network/crosstraffic:0", "network/TCP-gamma:1e300"})
    s4u::Engine::set_config(setting);
  engine.load_platform(platform_path(platform));

  std::vector<s4u::Host*> hosts = engine.get_all_hosts();
  if (hosts.empty()) throw std::runtime_error("it has no host");
  std::sort(hosts.begin(), hosts.end(), [](const auto* a, const auto* b) { return a->get_name() < b->get_name(); });

  when_turned_off_or_on<s4u::Link>([](const s4u::Link& link) {
    std::fprintf(stderr, "it turns the link '%s' off or on, which is not modelled; remove its state_file\n",
                 link.get_cname());
    std::_Exit(kBadPlatformStatus);
  });
  // SimGrid kills the actors of a host that goes off, and the rest would carry on with wrong results.
  when_turned_off_or_on<s4u::Host>([](const s4u::Host& host) {
    std::fprintf(stderr, "it turns the host '%s' off or on; nodes fail by rates.failure, so remove its state_file\n",
                 host.get_cname());
    std::_Exit(kBadPlatformStatus);
  });
  return hosts;
}

/// SimGrid has no call that sets its clock, but exports the variable: EngineImpl::now_.
double* simgrids_clock() {
  static auto* const now = static_cast<double*>(dlsym(RTLD_DEFAULT, "_ZN7simgrid6kernel10EngineImpl4now_E"));
  return now;
}

}  // namespace

const std::vector<s4u::Host*>& start_engine(const Platform& platform) {
  static const std::vector<s4u::Host*> hosts = create_engine(platform);
  return hosts;
}

void check_routes(std::span<s4u::Host* const> hosts) {
  const auto before =
      std::signal(SIGABRT, [](int /*signal*/) { std::_Exit(kBadPlatformStatus); });  // As some zones do.
  for (const s4u::Host* from : hosts) {
    for (const s4u::Host* to : hosts) {
      std::vector<s4u::Link*> links;
      double latency = 0;
      try {
        from->route_to(to, links, &latency);
      } catch (const std::exception&) {  // As other zones do.
        links.clear();
        latency = 0;
      }
      const bool open = std::ranges::all_of(links, [](const s4u::Link* link) { return link->get_bandwidth() > 0; });
      if (open && (!links.empty() || latency > 0)) continue;
      std::fprintf(stderr, "it has no route from '%s' to '%s' with a bandwidth above 0, and pbft needs one\n",
                   from->get_cname(), to->get_cname());
      std::_Exit(kBadPlatformStatus);
    }
  }
  std::signal(SIGABRT, before);
}

bool clock_can_rewind(const Platform& platform) {
  const bool has_profiles = !platform.files.empty() || platform.xml.find("<trace") != std::string::npos;
  return !has_profiles && simgrids_clock() != nullptr;
}

bool rewind_clock() {
  if (simgrids_clock() != nullptr) *simgrids_clock() = 0;
  return s4u::Engine::get_clock() == 0;
}

}  // namespace pbftsim::sim
