#include <ctime>
#include <nlohmann/json.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Mailbox.hpp>

#include "model/text.hpp"
#include "sim/process/fork_pool.hpp"
#include "sim/simgrid/engine.hpp"
#include "tests/bench/comparison.hpp"
#include "tests/support/program.hpp"

namespace pbftsim::bench {
namespace {

/// One actor puts and another gets, on the same platform and network model. In millions a CPU second.
double bare_mailbox_rate() {
  namespace s4u = simgrid::s4u;
  constexpr int kMessages = 1'000'000;
  const auto job = [](std::size_t /*index*/, const sim::ParentLine& line) {
    const Platform lan;
    const auto& hosts = sim::start_engine(lan);
    s4u::Mailbox* mailbox = s4u::Mailbox::by_name("bare");
    int payload = 0;
    s4u::Actor::init("sender", hosts[0])->start([&] {
      for (int i = 0; i < kMessages; ++i) mailbox->put(&payload, 200);
    });
    s4u::Actor::init("receiver", hosts[1])->start([&] {
      for (int i = 0; i < kMessages; ++i) mailbox->get<int>();
    });
    const std::clock_t start = std::clock();
    s4u::Engine::get_instance()->run();
    line.send(text(1.0 * kMessages / static_cast<double>(std::clock() - start) * CLOCKS_PER_SEC / 1e6));
  };
  double rate = 0;
  sim::run_in_workers(1, 1, job,
                      {[&](std::size_t /*index*/, const sim::Messages& said) { rate = std::stod(said.front()); },
                       [](std::size_t /*messages*/) {}});
  return rate;
}

/// The whole command, on lan, with the usual sizes and CPU times.
double protocol_rate(int nodes) {
  const double blocks = 1.5e6 / (2 * nodes * (nodes - 1));
  const test::Outcome outcome = test::run_on_paper(
      "simulate",
      {text("cluster={nodes: ", nodes, ", byzantine: ", (nodes - 1) / 3, ", queue_capacity: 20}"),
       "pbft={view_timeout: 2 s}", "rates.arrival=20/s", "rates.failure=0", "rates.demotion=0",
       "simulation.replications=1", text("simulation.horizon=", blocks / 20, " s"), "--jobs", "1", "--format", "json"});
  return nlohmann::json::parse(outcome.out).at("run").at("messages").get<double>() / outcome.cpu_seconds / 1e6;
}

}  // namespace

Comparisons compare_protocol() {
  const double bare = bare_mailbox_rate();
  Comparisons rows;
  for (const int nodes : {4, 16, 64}) {
    const double rate = protocol_rate(nodes);
    rows.push_back({text("PBFT messages a CPU second at ", nodes, " nodes, against a bare SimGrid mailbox"), rate, bare,
                    "M/s", rate / bare, Target::at_least, nodes == 16 ? 1.0 / 3 : 0});
  }
  return rows;
}

}  // namespace pbftsim::bench
