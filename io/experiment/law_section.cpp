#include "io/experiment/law_section.hpp"

#include "io/experiment/law_figures.hpp"
#include "io/sheet/samples.hpp"
#include "io/yaml/fields.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kLargestSamplesFile = 256 << 20;

Law read_samples(const Value& map, const Value& file, Law::Kind kind, TimeUnit unit, const std::string& source,
                 std::vector<std::string>& warnings) {
  SampleSource from{read_path(file, source)};
  if (const Value* column = map.find("column")) from.column = read_string(*column);
  if (const Value* period = map.find("period")) from.period = read_time(*period, unit);
  if (const Value* name = map.find("unit")) from.unit = name_of(read_time_unit(*name));
  if (const Value* count = map.find("count")) from.count = read_string(*count);
  if (const Value* order = map.find("dates"))
    from.dates = read_choice(*order, {"day_first", "month_first"}) == 0 ? "day-first" : "month-first";
  if (const Value* ignore = map.find("ignore"))
    std::ranges::transform(read_list(*ignore), std::back_inserter(from.ignore), read_string);
  if (map.find("start") != nullptr || map.find("end") != nullptr) {
    from.start = read_string(required(map, "start", "the column in which each duration starts"));
    from.end = read_string(required(map, "end", "the column in which each duration ends"));
    if (!from.column.empty()) reject(*map.find("column"), "start and end name the columns already; remove it");
  }
  return parse_samples(kind, read_file_named(file, from.file, kLargestSamplesFile), from, unit, warnings);
}

Law read_rate_table(const Value& table, TimeUnit unit) {
  if (table.path != "rates.consensus.by_hot_nodes") reject(table, "only rates.consensus can depend on the hot pool");
  if (table.kind != Value::Kind::map || table.items.empty())
    reject(table, "must hold a rate for each number of hot nodes, as in {4: 12 ms, 5: 14 ms}");
  std::map<int, double> rates;
  for (const Value& entry : table.items) {
    const Value key{
        .kind = Value::Kind::scalar, .text = entry.key, .path = "a key of " + table.path, .place = entry.key_place};
    const auto hot = static_cast<int>(read_parameter(key, *find_parameter("cluster.nodes"), unit));
    if (!rates.emplace(hot, read_parameter(entry, *find_parameter("rates.consensus"), unit)).second)
      reject(key, "that is in the table already");
  }
  return Law::by_hot_nodes(std::move(rates));
}

Law::Kind read_law_name(const Value& name) {
  std::vector<std::string_view> names;
  for (const LawInfo& law : kLaws) {
    if (law.by_name) names.push_back(law.name);
  }
  return std::ranges::find(kLaws, names[read_choice(name, names)], &LawInfo::name)->kind;
}

}  // namespace

void read_law(const Value& map, Law& law, Scenario& scenario, const std::string& source,
              std::vector<std::string>& warnings) {
  const TimeUnit unit = scenario.time_unit;
  if (const Value* file = map.find("trace")) {
    if (map.path != "rates.arrival")
      reject(*file, "only rates.arrival can replay a trace; for durations, use law: empirical");
    check_keys(map, {"trace", "column", "unit", "period", "count", "ignore", "dates"});
    law = read_samples(map, *file, Law::Kind::trace, unit, source, warnings);
    return;
  }
  if (const Value* table = map.find("by_hot_nodes")) {
    check_keys(map, {"by_hot_nodes"});
    law = read_rate_table(*table, unit);
    return;
  }
  const Value& name = required(map, "law", "the law's name, as in {law: weibull, shape: 2, mean: 30 d}");
  const Law::Kind kind = read_law_name(name);
  if (kind == Law::Kind::empirical) {
    check_keys(map, {"law", "file", "column", "unit", "mean", "start", "end", "count", "ignore", "dates"});
    law = read_samples(map, required(map, "file", "a CSV file of durations"), kind, unit, source, warnings);
    if (const Value* mean = map.find("mean")) law.set_mean(read_time(*mean, unit));
    return;
  }

  law = read_law_figures(map, kind, unit);
}

}  // namespace pbftsim::io
