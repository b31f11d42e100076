// Values as bytes that mean the same on any machine, for one version of the program.
#pragma once

#include <string>

#include "jobs/codec/work.hpp"

namespace pbftsim {

/// For Task, Reply, Recipe, Platform, Scenario, Evaluation, sim::Replication and sim::Observations.
template <class Value>
std::string to_bytes(const Value& value);

/// For Task, Reply, Evaluation and sim::Observations.
template <class Value>
Value from_bytes(const std::string& bytes);

}  // namespace pbftsim
