#include "model/ctmc/queue/ascent.hpp"

#include <cmath>
#include <utility>

namespace pbftsim::ctmc {
namespace {

/// to += weights times the rows of `matrix` from `first` on.
void add_rows(std::span<const double> weights, const Matrix& matrix, int first, std::span<double> to) {
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double* row = matrix[first + static_cast<int>(i)];
    for (std::size_t j = 0; j < to.size(); ++j) to[j] += weights[i] * row[j];
  }
}

}  // namespace

Levels ascend(const Environment& environment, const SplitEnvironment& split, const std::vector<Matrix>& eliminated,
              const std::vector<double>& empty, int capacity) {
  const BandedChain outage = split.outage(1);
  std::vector<double> up = empty;
  std::vector<double> down(split.down);
  Levels levels;
  std::vector<double> log_totals;
  for (int level = 0; level < capacity; ++level) {
    if (level > 0) {  // Arrivals, at rate 1, bring the level below into this one.
      const Matrix& matrix = eliminated[std::min<std::size_t>(capacity - 1 - level, eliminated.size() - 1)];
      std::vector<double> entries = std::exchange(up, std::vector<double>(split.up));
      add_rows(down, matrix, 0, entries);
      add_rows(entries, matrix, split.down, up);
    }
    for (const auto& [from, to, rate] : split.falling) down[to] += up[from] * rate;
    outage.occupy(down);

    const double total = std::accumulate(up.begin(), up.end(), std::accumulate(down.begin(), down.end(), 0.0));
    for (double& share : up) share /= total;
    for (double& share : down) share /= total;
    log_totals.push_back(std::log(total) + (level > 0 ? log_totals.back() : 0));
    std::vector<double>& shares = levels.emplace_back();
    for (std::size_t i = 0; i < environment.up.size(); ++i)
      shares.push_back((environment.up[i] ? up : down)[split.number[i]]);
  }

  const double largest = std::ranges::max(log_totals);
  double sum = 0;
  for (const double log_total : log_totals) sum += std::exp(log_total - largest);
  for (int level = 0; level < capacity; ++level) {
    const double weight = std::exp(log_totals[level] - largest) / sum;
    for (double& share : levels[level]) share *= weight;
  }
  return levels;
}

}  // namespace pbftsim::ctmc
