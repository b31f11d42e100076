# The default cluster of Cai et al. (arXiv 2504.09793). Keys that are commented out show their defaults.
name: Paper defaults
time_unit: ms               # of bare numbers and of results: ns, us, ms, s, min, h or d

cluster:
  nodes: 15                 # hot, warm and in repair together
  byzantine: 3              # f: the Byzantine nodes to tolerate
  queue_capacity: 20        # transactions held, the one in consensus included; more are dropped
  # min_active: 10          # hot nodes that the service needs; 3f + 1 if left out
  # repair_crews: 1         # repairs that can run at once

# Write a rate as 4 (per time_unit), as 200/s, or as the mean time between events: 30 d.
# For simulate it may also be a law, such as {law: weibull, shape: 2, mean: 30 d}.
rates:
  arrival: 4                # transactions arrive
  consensus: 5              # the oldest one commits, while the service is up
  failure: 0.5              # one hot node crashes
  repair: 10                # one crew repairs a node, which becomes warm
  demotion: 0.2             # the hot pool sends a spare node to the warm pool
  promotion: 8              # the warm pool sends a node to the hot pool

# Prices of a hot and of a warm node, and of one unit of each rate.
costs: {hot: 5, warm: 3, repair: 2, demotion: 1, promotion: 1.5}

simulation:
  seed: 1
  # confidence: 0.95
  # precision: 0.01         # the relative half-width to reach on the targets
  # targets: [availability, response_time]
  # max_events: 1e8         # the budget
  # platform: lan           # or metro, wan, a SimGrid XML file, or a table of round trips
  # method: auto            # or plain, or multiscale for outages too rare to wait for
  # transactions: true      # false simulates the pools alone

# validation: {tolerance: 0.05, significance: 0.001}

# Off unless you add them: planned restarts, changing rates, and PBFT itself in place of rates.consensus.
# rejuvenation: {after: 1 ms, duration: 0.05 ms}
# schedule: {period: 100 ms, steps: [{at: 60 ms, set: {rates.arrival: 6}}]}
# pbft: {block_size: 1 kB, vote_size: 200 B, sign: 1 us, verify: 2 us, view_timeout: 1 ms}

# For `pbftsim sweep`: every combination of these.
# sweep:
#   rates.repair: [6, 8, 10]
#   cluster.nodes: {from: 10, to: 30}

# For `pbftsim optimize`.
# optimize:
#   variables:
#     cluster.nodes: {from: 10, to: 30}
#     rates.repair: {from: 1, to: 20}
#   objectives: [cost, response_time]
#   constraints: {availability: {min: 0.9}}
