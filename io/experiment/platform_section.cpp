#include "io/experiment/platform_section.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "io/text/encoding.hpp"
#include "io/yaml/fields.hpp"
#include "model/errors.hpp"
#include "model/platform_xml.hpp"
#include "model/scenario.hpp"
#include "model/text.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kLargestPlatform = 64 << 20;

std::vector<std::string> profiles_of(const Platform& platform, const Value& value) {
  try {
    return files_named_in(platform.xml);
  } catch (const InputError& error) {
    fail(value.place, text(value.path, ": cannot use the platform '", platform.name, "': ", error.what()));
  }
}

/// A bare word names a shipped platform, unless a file has that name. Anything else is a path.
Platform read_named(const Value& value, const std::string& source) {
  const std::string written = read_string(value);
  if (written.empty()) reject(value, "must be a platform's name, such as lan, or a file's path");
  const std::filesystem::path path = read_path(value, source);
  std::error_code missing;
  if (written.find_first_of("./\\") == std::string::npos && !is_regular_file(path, missing))
    return {normalized_key(written)};

  Platform platform{path, read_file_named(value, path, kLargestPlatform)};
  if (platform.xml.find("<platform") == std::string::npos)
    reject(value, "that file holds no <platform>; give a SimGrid XML file");
  if (platform.xml.find("<!DOCTYPE") == std::string::npos) {
    reject(value,
           R"(SimGrid needs this line above <platform>: <!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">)");
  }
  for (const std::string& name : profiles_of(platform, value)) {
    if (!platform.files.contains(name))
      platform.files[name] = read_file_named(value, path.parent_path() / name, kLargestPlatform);
  }
  return platform;
}

std::vector<std::string> sites_in(const Value& trips) {
  constexpr std::string_view kExample = "must hold sites and round trips, as in {east: {west: 76 ms}}";
  if (trips.kind != Value::Kind::map || trips.items.empty()) reject(trips, kExample);
  std::set<std::string> sites;
  for (const Value& row : trips.items) {
    if (row.kind != Value::Kind::map && row.kind != Value::Kind::nothing) reject(row, kExample);
    sites.insert(row.key);
    for (const Value& cell : row.items) sites.insert(cell.key);
  }
  if (sites.size() > kMostProtocolNodes) reject(trips, text("may hold no more than ", kMostProtocolNodes, " sites"));
  return {sites.begin(), sites.end()};
}

/// A round trip that is given one way holds both ways. Within a site it is 0, unless it is given.
PingTable read_table(const Value& map, TimeUnit unit) {
  check_keys(map, {"round_trip", "bandwidth"});
  const Value& trips = required(map, "round_trip", "the ping times, as in {east: {west: 76 ms}}");
  PingTable table{
      sites_in(trips), {}, read_bandwidth(required(map, "bandwidth", "that of a node's link, such as 1 Gbps"))};
  const auto given = [&](const std::string& from, const std::string& to) {
    return trips.find(from) != nullptr ? trips.find(from)->find(to) : nullptr;
  };
  // Seconds that are written as such are kept to the last bit.
  const auto seconds = [&](const Value* cell) {
    if (cell == nullptr) return 0.0;
    return cell->text.ends_with('s') ? read_time(*cell, TimeUnit::s, true)
                                     : read_time(*cell, unit, true) * seconds_in(unit);
  };
  for (const std::string& from : table.sites) {
    std::vector<double>& row = table.round_trip.emplace_back();
    for (const std::string& to : table.sites) {
      const Value* cell = given(from, to) != nullptr ? given(from, to) : given(to, from);
      if (cell == nullptr && from != to) {
        fail(trips.key_place, text(trips.path, " has no round trip between ", shortened(from), " and ", shortened(to),
                                   "; add it, or mend a site's name"));
      }
      row.push_back(seconds(cell));
      if (row.back() < (seconds(given(from, from)) + seconds(given(to, to))) / 2)
        reject(*cell, "must not be shorter than the round trips within its two sites");
    }
  }
  return table;
}

}  // namespace

Platform read_platform(const Value& value, TimeUnit unit, const std::string& source) {
  if (value.kind != Value::Kind::map) return read_named(value, source);
  return {.name = "round_trip", .table = read_table(value, unit)};
}

std::optional<std::string> ignored_settings(const Platform& platform) {
  if (platform.xml.empty()) return std::nullopt;
  std::vector<std::string> names;
  for (const PlatformSetting& setting : settings_in(platform.xml)) {
    if (!setting.honoured()) names.push_back(shortened(setting.name));
  }
  if (names.empty()) return std::nullopt;
  return text(platform.name, " sets ", listed(names),
              " in its <config>; that is ignored, since a platform may only describe the network");
}

}  // namespace pbftsim::io
