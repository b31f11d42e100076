// What kind of system a scenario is. All but `prepared` take a scenario that has been through it.
#pragma once

#include "model/scenario.hpp"

namespace pbftsim::sim {

/// The same system, with each rate's mean over the period in `rates` and all else in the schedule. Without
/// transactions, none arrive.
Scenario prepared(Scenario scenario, bool transactions);

/// Whether planned restarts ever happen.
bool restarts(const Scenario& scenario);

bool can_go_down(const Scenario& scenario);

/// Whether a node's age has any bearing on what happens to it.
bool ages_matter(const Scenario& scenario);

/// Whether the pools reach a state that they never leave, by a way that takes at least one event.
bool pools_come_to_rest(const Scenario& scenario);

/// Whether nodes crash and never return.
bool stops_for_good(const Scenario& scenario);

/// Whether chance decides where the nodes come to rest, so that each replication shows just one outcome.
bool rests_at_random(const Scenario& scenario);

/// Whether the time that consensus takes depends on which nodes are hot.
bool pool_sets_pace(const Scenario& scenario);

/// Whether the hazard of a crash can be integrated, as splitting needs.
bool can_split(const Scenario& scenario);

/// Whether nodes renew so regularly that they keep their phases to each other for very many lives.
bool phases_stick(const Scenario& scenario);

}  // namespace pbftsim::sim
