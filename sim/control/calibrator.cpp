#include "sim/control/calibrator.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "model/flaws.hpp"
#include "model/text.hpp"

namespace pbftsim::sim::pbft {
namespace {

bool measurable(const Scenario& scenario) { return scenario.pbft && !find_flaw(scenario); }

/// The first so many voters, to which nothing happens. Under a quorum rule the others count too, for the votes needed.
Replication undisturbed(const Scenario& given, int hot) {
  const Cluster& cluster = given.cluster;
  Scenario scenario{{.nodes = cluster.quorum ? cluster.voters() : hot,
                     .byzantine = cluster.byzantine,
                     .queue_capacity = 1,
                     .quorum = cluster.quorum},
                    {}};
  scenario.time_unit = given.time_unit;
  scenario.pbft = given.pbft;
  scenario.pbft->faulty = 0;
  scenario.pbft->view_timeout = 1e100;
  Replication replication{scenario, 0, 0, 0, 0, hot};
  std::vector<int> nodes(hot);
  std::iota(nodes.begin(), nodes.end(), 0);
  replication.kind = CalibrationRun{nodes};
  return replication;
}

}  // namespace

Calibration Calibrator::measure(const Scenario& scenario, const Progress& progress) {
  measure_all({&scenario, 1}, progress);
  Calibration times;
  for (int hot = scenario.cluster.needed(); hot <= scenario.cluster.voters(); ++hot)
    times.push_back(known_.at(key_of(scenario, hot)));
  return times;
}

std::vector<Scenario> Calibrator::as_chains(std::span<const Scenario> batch, const Progress& progress) {
  measure_all(batch, progress);
  std::vector<Scenario> chains(batch.begin(), batch.end());
  for (Scenario& scenario : chains) {
    if (!measurable(scenario)) continue;
    std::map<int, double> rates;
    for (const CommitTime& time : measure(scenario)) rates[time.hot_nodes] = 1 / time.mean;
    scenario.rates.consensus = Law::by_hot_nodes(std::move(rates));
    scenario.pbft.reset();
  }
  return chains;
}

Calibrator::Key Calibrator::key_of(const Scenario& scenario, int hot) {
  const Protocol& protocol = *scenario.pbft;
  return {1.0 * hot,
          1.0 * scenario.cluster.faults(),
          1.0 * votes_needed(scenario.cluster, hot),
          protocol.block_size,
          protocol.vote_size,
          protocol.sign,
          protocol.verify,
          seconds_in(scenario.time_unit)};
}

void Calibrator::measure_all(std::span<const Scenario> batch, const Progress& progress) {
  std::map<Key, const Scenario*, std::greater<>> unknown;  // The largest first, so that the cores end together.
  for (const Scenario& scenario : batch) {
    for (int hot = scenario.cluster.needed(); hot <= scenario.cluster.voters() && measurable(scenario); ++hot) {
      if (!known_.contains(key_of(scenario, hot))) unknown.emplace(key_of(scenario, hot), &scenario);
    }
  }
  if (unknown.empty()) return;
  std::vector<Replication> replications;
  for (const auto& [key, scenario] : unknown)
    replications.push_back(undisturbed(*scenario, static_cast<int>(key.front())));
  const std::vector<Observations> runs = runner_.run(replications, "calibrating", progress);

  auto run = runs.begin();
  for (const auto& [key, scenario] : unknown) {
    // A lone node commits at once. SimGrid resolves a nanosecond, and that stands for no time.
    const double least = 1 / nanoseconds_in(scenario->time_unit);
    known_[key] = {static_cast<int>(key.front()), std::max(least, run->batches.front().round_time),
                   std::max(least, run->total().round_time / key.front())};
    ++run;
  }
}

std::optional<std::string> hasty_timeout(const Scenario& scenario, const Calibration& calibration) {
  const double longest = std::ranges::max(calibration, {}, &CommitTime::mean).mean;
  if (scenario.pbft->view_timeout > longest) return std::nullopt;
  return text("pbft.view_timeout is shorter than the ", rounded(longest), " ", name_of(scenario.time_unit),
              " that a block takes, so real blocks would meet view changes and take far longer; raise it");
}

std::vector<Evaluation> Calibrating::evaluate(std::span<const Scenario> batch, const Progress& progress) {
  std::vector<Evaluation> evaluations = inner_->evaluate(calibrator_.as_chains(batch, progress), progress);
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (!measurable(batch[i])) continue;
    if (auto warning = hasty_timeout(batch[i], calibrator_.measure(batch[i])))
      evaluations[i].warn({Concern::hasty_timeout, "", std::move(*warning)});
  }
  return evaluations;
}

}  // namespace pbftsim::sim::pbft
