// The table of metrics, and the values that an evaluator gives them.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

namespace pbftsim {

enum class Metric {
  availability,
  unavailability,
  response_time,
  drop_probability,
  throughput,
  queue_length,
  hot_nodes,
  warm_nodes,
  repair_nodes,
  host_cost,
  repair_cost,
  migration_cost,
  cost,
};

enum class Dimension { probability, time, rate, transactions, nodes, cost };
enum class Better { lower, higher };

struct MetricInfo {
  Metric metric;
  std::string_view name;
  Dimension dimension;
  Better better;
  std::string_view meaning;
};

/// In the order of `Metric`. Output, help, objectives and constraints all read this table.
inline constexpr auto kMetrics = std::to_array<MetricInfo>({
    {Metric::availability, "availability", Dimension::probability, Better::higher, "share of time up"},
    {Metric::unavailability, "unavailability", Dimension::probability, Better::lower, "share of time down"},
    {Metric::response_time, "response_time", Dimension::time, Better::lower, "mean time from arrival to commit"},
    {Metric::drop_probability, "drop_probability", Dimension::probability, Better::lower, "share of arrivals dropped"},
    {Metric::throughput, "throughput", Dimension::rate, Better::higher, "commits per time unit"},
    {Metric::queue_length, "queue_length", Dimension::transactions, Better::lower, "mean transactions in the system"},
    {Metric::hot_nodes, "hot_nodes", Dimension::nodes, Better::higher, "mean nodes that run consensus"},
    {Metric::warm_nodes, "warm_nodes", Dimension::nodes, Better::lower, "mean nodes on standby"},
    {Metric::repair_nodes, "repair_nodes", Dimension::nodes, Better::lower, "mean nodes in or awaiting repair"},
    {Metric::host_cost, "host_cost", Dimension::cost, Better::lower, "price of the hot and warm nodes"},
    {Metric::repair_cost, "repair_cost", Dimension::cost, Better::lower, "price of the repair rate and the crews"},
    {Metric::migration_cost, "migration_cost", Dimension::cost, Better::lower, "price of demotion and promotion"},
    {Metric::cost, "cost", Dimension::cost, Better::lower, "sum of the three costs"},
});

constexpr const MetricInfo& info(Metric metric) { return kMetrics[static_cast<std::size_t>(metric)]; }
constexpr std::string_view name_of(Metric metric) { return info(metric).name; }

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

struct Interval {
  double low;
  double high;

  [[nodiscard]] constexpr bool contains(double value) const { return low <= value && value <= high; }
  [[nodiscard]] constexpr double half_width() const { return (high - low) / 2; }
};

/// What stands behind a value.
enum class Basis {
  exact,      ///< It was solved for. No interval.
  constant,   ///< It was simulated, but cannot vary. The interval has no width.
  measured,   ///< A two-sided interval.
  rare,       ///< Too few of the events behind it were seen. A one-sided bound, or none.
  unsettled,  ///< The run did not show the long run. No interval.
};

constexpr std::string_view name_of(Basis basis) {
  constexpr std::array<std::string_view, 5> kNames{"exact", "constant", "measured", "rare", "unsettled"};
  return kNames[static_cast<std::size_t>(basis)];
}

struct Estimate {
  double value = kUnknown;
  Basis basis = Basis::exact;
  std::optional<Interval> interval{};   ///< At the confidence that was asked for.
  std::optional<Interval> plausible{};  ///< A validation's wider interval: a value outside it differs significantly.
};

/// What a relative precision or tolerance refers to: the value, or for a probability the smaller of p and 1 - p.
double magnitude(Metric metric, double value);

/// The interval's half-width over the value's magnitude. Infinite unless the interval is two-sided.
double relative_half_width(Metric metric, const Estimate& estimate);

class Metrics {
 public:
  void set(Metric metric, const Estimate& estimate) { estimates_[index(metric)] = estimate; }
  [[nodiscard]] bool has(Metric metric) const { return estimates_[index(metric)].has_value(); }
  /// Throws std::bad_optional_access for a metric that was not set.
  [[nodiscard]] const Estimate& operator[](Metric metric) const { return estimates_[index(metric)].value(); }
  [[nodiscard]] double value(Metric metric) const { return (*this)[metric].value; }
  /// Those that are set, in the table's order.
  [[nodiscard]] std::vector<Metric> present() const;

 private:
  static constexpr std::size_t index(Metric metric) { return static_cast<std::size_t>(metric); }

  std::array<std::optional<Estimate>, kMetrics.size()> estimates_;
};

}  // namespace pbftsim
