#include "model/flaws.hpp"

#include <algorithm>
#include <cmath>

#include "model/parameters.hpp"
#include "model/periods.hpp"
#include "model/text.hpp"

namespace pbftsim {
namespace {

std::optional<Flaw> flaw_in_numbers(const Scenario& scenario) {
  for (const Parameter& parameter : parameters()) {
    if (!parameter.applies(scenario) || (parameter.path == "cluster.min_active" && !scenario.cluster.min_active))
      continue;
    const double value = parameter.get(scenario);
    if (!parameter.accepts(value)) {
      return Flaw{parameter.path, text(parameter.path, " is ", value, ", but must be ", parameter.accepted())};
    }
    if (!parameter.not_below.empty() && value < find_parameter(parameter.not_below)->get(scenario)) {
      return Flaw{parameter.path, text(parameter.path, " is ", value, ", but must not be below ", parameter.not_below)};
    }
  }
  return std::nullopt;
}

std::optional<Flaw> flaw_in_cluster(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  if (cluster.spares() >= 0) return std::nullopt;
  const std::string need =
      cluster.min_active ? text("cluster.min_active needs at least ", cluster.needed())
                         : text(cluster.byzantine, " Byzantine node", cluster.byzantine == 1 ? " needs" : "s need",
                                " at least ", cluster.needed(), " (3f + 1)");
  return Flaw{"cluster.nodes", text("cluster.nodes is ", cluster.nodes, ", but ", need)};
}

std::optional<Flaw> flaw_in_rejuvenation(const Scenario& scenario) {
  if (!scenario.rejuvenation) return std::nullopt;
  const Rates rates = mean_rates(scenario);
  if (rates.promotion.happens() && (rates.repair.happens() || !rates.failure.happens())) return std::nullopt;
  const std::string path = rates.promotion.happens() ? "rates.repair" : "rates.promotion";
  return Flaw{
      path,
      text(path, " is 0, so nodes never return and there is nothing to restart; raise it, or remove rejuvenation")};
}

std::optional<Flaw> flaw_in_schedule(const Scenario& scenario) {
  if (!scenario.schedule) return std::nullopt;
  const Rates rates = mean_rates(scenario);
  if (!rates.arrival.happens() || (scenario.rates.consensus.happens() && !rates.consensus.happens())) {
    return Flaw{"schedule",
                "schedule holds rates.arrival or rates.consensus at 0 for its whole period; let a step raise it"};
  }
  if (!scenario.rates.arrival.is_trace()) return std::nullopt;
  if (stretches_of(scenario, &Rates::arrival).size() > 1 || rates.arrival.rate() != scenario.rates.arrival.rate()) {
    return Flaw{"schedule", "schedule changes rates.arrival, but that replays a trace; keep one of the two"};
  }
  const double loops = scenario.schedule->period / loop_of(scenario.rates.arrival);
  if (std::abs(loops - std::round(loops)) < 1e-9 * loops) return std::nullopt;
  return Flaw{"rates.arrival",
              text("rates.arrival repeats every ", loop_of(scenario.rates.arrival), " ", name_of(scenario.time_unit),
                   ", which does not divide schedule.period; give the trace a period: that does")};
}

std::optional<Flaw> flaw_in_consensus(const Scenario& scenario) {
  const Cluster& cluster = scenario.cluster;
  const Law& law = scenario.rates.consensus;
  const auto sets_it = [](const Schedule::Step& step) { return step.rate_of(&Rates::consensus).has_value(); };
  if (scenario.schedule && std::ranges::any_of(scenario.schedule->steps, sets_it) &&
      (scenario.pbft || !law.table().empty())) {
    return Flaw{"schedule", text("schedule changes rates.consensus, but that comes from ",
                                 scenario.pbft ? "pbft" : "by_hot_nodes", "; keep one of the two")};
  }
  for (int hot = cluster.needed(); hot <= cluster.nodes && !law.table().empty(); ++hot) {
    if (law.table().contains(hot)) continue;
    return Flaw{"rates.consensus.by_hot_nodes",
                text("rates.consensus.by_hot_nodes has no entry for ", hot, " hot nodes; it needs one for each from ",
                     cluster.needed(), " to ", cluster.nodes)};
  }
  return std::nullopt;
}

std::optional<Flaw> flaw_in_protocol(const Scenario& scenario) {
  if (!scenario.pbft) return std::nullopt;
  const Cluster& cluster = scenario.cluster;
  if (cluster.nodes > kMostProtocolNodes) {
    return Flaw{"cluster.nodes", text("cluster.nodes is ", cluster.nodes, ", but with pbft the limit is ",
                                      kMostProtocolNodes, "; give rates.consensus instead")};
  }
  if (const int least = quorum_of(0, cluster.byzantine); cluster.needed() < least) {
    return Flaw{"cluster.min_active", text("cluster.min_active is ", cluster.needed(), ", but PBFT needs at least ",
                                           least, " nodes to vote (2f + 1)")};
  }
  if (scenario.pbft->faulty > cluster.byzantine) {
    return Flaw{"pbft.faulty.count",
                text("pbft.faulty.count is ", scenario.pbft->faulty,
                     ", but PBFT is safe with no more than cluster.byzantine, ", cluster.byzantine)};
  }
  if (const int votes = quorum_of(cluster.nodes, cluster.byzantine); cluster.nodes - scenario.pbft->faulty < votes) {
    return Flaw{"cluster.nodes", text("cluster.nodes is ", cluster.nodes, ", but a block needs the votes of ", votes,
                                      " that are not faulty")};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Flaw> find_flaw(const Scenario& scenario) {
  for (const auto search : {flaw_in_numbers, flaw_in_cluster, flaw_in_consensus, flaw_in_protocol, flaw_in_schedule,
                            flaw_in_rejuvenation}) {
    if (auto flaw = search(scenario)) return flaw;
  }
  return std::nullopt;
}

}  // namespace pbftsim
