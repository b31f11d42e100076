// What a user should hear about a scenario, whatever its run showed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/questions.hpp"
#include "model/scenario.hpp"

namespace pbftsim::sim {

std::vector<std::string> remarks_on(const Scenario& scenario, const Questions& questions);

/// If transactions crowd the pools' moves out of a run: by how much, and the remedy.
std::optional<std::string> crowding_out(const Scenario& scenario);

/// Why this budget is no use to a scenario with a period, if it is not.
std::optional<std::string> too_few_periods(const Scenario& scenario, double max_events);

}  // namespace pbftsim::sim
