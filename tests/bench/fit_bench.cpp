// Fitting a long log, against fitting a tenth of it.
#include <fmt/core.h>

#include "tests/bench/comparison.hpp"
#include "tests/support/program.hpp"
#include "tests/support/synthetic_logs.hpp"

namespace pbftsim::bench {
namespace {

double seconds_to_fit(std::size_t nodes) {
  std::string csv = "node,start,end\n";
  const auto hours = [](double time) { return fmt::format("{:.4f}", 1000 * std::max(0.0, time)); };
  for (const fit::Incident& incident : test::synthetic_log(0.7, nodes, 8, fit::StartAges::steady, 1).incidents)
    csv += fmt::format("n{},{},{}\n", incident.node, hours(incident.start), hours(incident.end + incident.start / 100));
  const test::Scratch folder;
  const test::Outcome outcome = test::run({"fit", folder.write("log.csv", csv), "--unit", "h"});
  return outcome.status == 0 ? outcome.cpu_seconds : INFINITY;
}

}  // namespace

Comparisons compare_fit() {
  const double shorter = seconds_to_fit(3000);
  const double longer = seconds_to_fit(30'000);
  return {{"CPU time to fit 240,000 incidents, against 24,000", longer, shorter, "s", longer / shorter, Target::at_most,
           12}};
}

}  // namespace pbftsim::bench
