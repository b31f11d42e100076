// The hosts and the network on which the nodes run.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace pbftsim {

struct PingTable {
  std::vector<std::string> sites;               ///< In name order.
  std::vector<std::vector<double>> round_trip;  ///< In seconds, from the row's site to the column's.
  double bandwidth;                             ///< Of each node's link, in bytes a second each way.
};

/// It holds all that it needs, so it can go to a machine that does not have the files.
struct Platform {
  std::string name = "lan";                    ///< Of a shipped one, or the path that `xml` came from.
  std::string xml{};                           ///< SimGrid's format. Empty for a shipped one or a table.
  std::map<std::string, std::string> files{};  ///< Those that the XML names, and their contents.
  std::optional<PingTable> table{};
};

}  // namespace pbftsim
