// How fast things happen in a scenario, as far as that can be told without running it. It must have been `prepared`.
#pragma once

#include "sim/record/system_class.hpp"

namespace pbftsim::sim {

/// The mean of what is left of a wait at a random moment, but no less than a whole regular one.
double wait_left(const Law& law);

/// With the protocol: the longest that a transaction waits for a working primary.
double longest_stall(const Scenario& scenario);

/// The highest rate of arrivals in any part of the period.
double peak_arrival_rate(const Scenario& scenario);

/// The mean times for which a node is out of the hot pool, over the ways in which it can leave. Both are infinite if
/// there is none.
struct TimesAway {
  double shortest;
  double longest;
};
TimesAway times_away(const Scenario& scenario);

/// How often a node crashes or a site goes out, when all is well.
double leaving_rate(const Scenario& scenario);

/// One way in which a cluster with sites loses votes: the crashes at alike sites, or their outages.
struct SiteCause {
  double frequency;
  double lasts;
};
std::vector<SiteCause> site_causes(const Scenario& scenario);

/// Whether a node that crashes is usually back before the next one does.
bool nodes_return_soon(const Scenario& scenario);

/// About the most moves between the pools in a time unit, in the long run.
double most_moves_per_time(const Scenario& scenario);

/// Its arrival, its commit and its share of the messages.
double work_per_transaction(const Scenario& scenario);
/// The same while blocks are full.
double work_in_backlog(const Scenario& scenario);

/// While the service is up and has work.
double most_commits_per_time(const Scenario& scenario);

/// About the most events and messages in a time unit, in the long run.
double most_events_per_time(const Scenario& scenario);

/// The least time over which the state is correlated: that which a node takes to come back, or to grow old. A run
/// in which no node did so cannot show it, and would look steady.
double least_memory(const Scenario& scenario);

/// The events of the shortest run that says anything: a whole period, the lives of a few nodes, some blocks.
double shortest_run(const Scenario& scenario);

/// Whether the times of the pools, or else of the queue, are so nearly fixed that events keep step with the start.
bool like_clockwork(const Scenario& scenario, bool queue);

/// With the protocol: whether a stable primary ever changes by a crash or a planned exit.
bool primary_moves(const Scenario& scenario);

/// How long nodes that all start new keep their ages in step, when each crashes at this rate.
double start_synchrony(const Scenario& scenario, double crash_rate);

/// The time over which one replication stays unlike another in ways that its queue and pools may not show.
double hidden_memory(const Scenario& scenario);

}  // namespace pbftsim::sim
