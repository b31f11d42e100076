#include "io/output/prism.hpp"

#include <fmt/core.h>

#include "io/text/encoding.hpp"
#include "model/cost.hpp"

namespace pbftsim::io {
namespace {

// PRISM checks updates and rewards in states that cannot be reached too, hence the guards on `warm`, `hot` and
// `repairing`. Its one-letter keywords and "rate" are avoided as names.
constexpr std::string_view kModules = R"prism(
formula repairing = nodes - hot - warm;
formula up = hot >= min_active;

module pools
  hot : [0..nodes] init nodes;
  warm : [0..nodes] init 0;

  [fail] failure > 0 & hot > 0 -> hot * failure : (hot' = hot - 1);
  [mend] repair > 0 & repairing > 0 & warm < nodes -> min(repairing, crews) * repair : (warm' = warm + 1);
  [demote] demotion > 0 & hot > min_active & warm < nodes -> demotion : (hot' = hot - 1) & (warm' = warm + 1);
  [promote] promotion > 0 & warm > 0 & hot < nodes -> promotion : (hot' = hot + 1) & (warm' = warm - 1);
endmodule

module queue
  queued : [0..capacity] init 0;

  [arrive] queued < capacity -> arrival : (queued' = queued + 1);
  [drop] queued = capacity -> arrival : true;
  [commit] up & queued > 0 -> consensus : (queued' = queued - 1);
endmodule

rewards "queue" true : queued; endrewards
rewards "hot" true : hot; endrewards
rewards "warm" true : warm; endrewards
rewards "repairing" repairing > 0 : repairing; endrewards
rewards "cost" true : price_hot * hot + price_warm * warm + fixed_cost; endrewards
rewards "commits" [commit] true : 1; endrewards
rewards "outages" [fail] hot = min_active : 1; endrewards
rewards "time" true : 1; endrewards
)prism";

constexpr std::string_view kProperties = R"prism("availability": S=? [ up ];
"unavailability": S=? [ !up ];
"drop_probability": S=? [ queued = capacity ];
"throughput": R{"commits"}=? [ S ];
"queue_length": R{"queue"}=? [ S ];
"response_time": "queue_length" / "throughput";
"hot_nodes": R{"hot"}=? [ S ];
"warm_nodes": R{"warm"}=? [ S ];
"repair_nodes": R{"repairing"}=? [ S ];
"total_cost": R{"cost"}=? [ S ];
"outage_frequency": R{"outages"}=? [ S ];
"mean_outage_duration": "unavailability" / "outage_frequency";
"mean_time_to_first_outage": R{"time"}=? [ F !up ];
)prism";

/// PRISM takes neither 1.e-05 nor a whole number past 32 bits.
std::string real(double value) {
  const std::string digits = fmt::format("{}", value);
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

}  // namespace

PrismExport to_prism(const Experiment& experiment) {
  const Scenario& scenario = experiment.scenario;
  const Cluster& cluster = scenario.cluster;
  const Rates& rates = scenario.rates;
  std::string model = fmt::format("// {}\n// Written by pbftsim. Rates are per {}.\nctmc\n\n",
                                  one_line(experiment.name), name_of(scenario.time_unit));
  for (const auto& [name, count] : {std::pair{"nodes", cluster.nodes},
                                    {"min_active", cluster.needed()},
                                    {"capacity", cluster.queue_capacity},
                                    {"crews", cluster.repair_crews}}) {
    model += fmt::format("const int {} = {};\n", name, count);
  }
  for (const auto& [name, value] : {std::pair{"arrival", rates.arrival.rate()},
                                    {"failure", rates.failure.rate()},
                                    {"repair", rates.repair.rate()},
                                    {"demotion", rates.demotion.rate()},
                                    {"promotion", rates.promotion.rate()},
                                    {"price_hot", scenario.prices.hot},
                                    {"price_warm", scenario.prices.warm},
                                    {"fixed_cost", costs_of(scenario, 0, 0).total()}}) {
    model += fmt::format("const double {} = {};\n", name, real(value));
  }
  std::string consensus = real(rates.consensus.rate());
  for (int hot = cluster.needed(); hot <= cluster.nodes && !rates.consensus.table().empty(); ++hot) {
    if (hot == cluster.needed()) consensus.clear();
    consensus +=
        fmt::format("{}(hot = {} ? {} : 0)", consensus.empty() ? "" : " + ", hot, real(rates.consensus.rate_with(hot)));
  }
  model += fmt::format("{} consensus = {};\n", rates.consensus.table().empty() ? "const double" : "formula", consensus);
  std::string properties(kProperties);
  int number = 0;
  for (const double time : experiment.analysis.times) {
    properties += fmt::format("\"availability_at_{0}\": P=? [ F[{1},{1}] up ];\n", ++number, real(time));
  }
  return {model.append(kModules), properties};
}

}  // namespace pbftsim::io
