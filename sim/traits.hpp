// What can be told of a scenario without running it. All but `prepared` take a scenario that has been through it.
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

/// About the most moves between the pools in a time unit, in the long run.
double most_moves_per_time(const Scenario& scenario);

/// Its arrival, its commit and its messages.
double work_per_transaction(const Scenario& scenario);

/// About the most events and messages in a time unit, in the long run.
double most_events_per_time(const Scenario& scenario);

/// The least time over which the state is correlated: that which a node takes to come back, or to grow old. A run
/// in which no node did so cannot show it, and would look steady.
double least_memory(const Scenario& scenario);

/// The events of the shortest run that says anything: a whole period, the lives of a few nodes, some blocks.
double shortest_run(const Scenario& scenario);

/// With the protocol: whether the primary ever changes by a crash or a planned exit.
bool primary_moves(const Scenario& scenario);

/// Whether nodes renew so regularly that they keep their phases to each other for very many lives.
bool phases_stick(const Scenario& scenario);

/// The time over which one replication stays unlike another in ways that its queue and pools may not show.
double hidden_memory(const Scenario& scenario);

}  // namespace pbftsim::sim
