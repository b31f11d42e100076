// What kind of system a scenario is. It must have been `prepared`.
#pragma once

#include "model/scenario.hpp"

namespace pbftsim::sim {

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

/// Whether nodes renew so regularly that they keep their differences in age for very many lives.
bool ages_keep_step(const Scenario& scenario);

/// Whether restarts that fall together do so all through a replication, so that only more of those can rule it out.
bool restarts_may_stay_together(const Scenario& scenario);

/// Its name in release 0.1.0.
inline bool phases_stick(const Scenario& scenario) { return ages_keep_step(scenario); }

}  // namespace pbftsim::sim
