// What kind of system a scenario is. It must have been `prepared`.
#pragma once

#include "sim/record/replication.hpp"

namespace pbftsim::sim {

/// Whether any law of this kind has a rate above 0.
bool happens(const Scenario& scenario, Event kind);

/// Whether demotion ever makes the hot pool smaller.
bool demotes(const Scenario& scenario);

/// Whether planned restarts ever happen.
bool restarts(const Scenario& scenario);

bool can_go_down(const Scenario& scenario);

/// Whether the age of a node, or the time since a site's last outage, has any bearing on what comes next.
bool ages_matter(const Scenario& scenario);

/// Whether the pools reach a state that they never leave, by a way that takes at least one event.
bool pools_come_to_rest(const Scenario& scenario);

/// Whether nodes crash and never return.
bool stops_for_good(const Scenario& scenario);

/// Whether chance decides where the nodes come to rest, so that each replication shows just one outcome.
bool rests_at_random(const Scenario& scenario);

/// Whether the time that consensus takes depends on which nodes are hot.
bool pool_sets_pace(const Scenario& scenario);

/// Whether the hazards of a crash and of a site's outage can be integrated, as splitting needs.
bool can_split(const Scenario& scenario);

/// Whether nodes renew so regularly that they keep their differences in age for very many lives.
bool ages_keep_step(const Scenario& scenario);

/// Whether restarts or outages that fall together do so all through a replication, so that only more replications can
/// rule that out.
bool overlaps_may_last(const Scenario& scenario);

/// Its name in release 0.1.0.
inline bool phases_stick(const Scenario& scenario) { return ages_keep_step(scenario); }

}  // namespace pbftsim::sim
