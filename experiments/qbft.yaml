# A Besu network under QBFT, in three zones. The figures are assumptions: put in your own.
name: QBFT validators in three zones
time_unit: h                # of bare numbers and of results

cluster:
  nodes: 6
  quorum: qbft              # two thirds of the validators, rounded up
  repair_crews: each        # every validator is brought back by itself; or a number, for each zone
  queue_capacity: 4096      # the transaction pool

zones:                      # the nodes are dealt round them; for unlike ones, use sites
  count: 3
  outage: {after: 1 year, lasts: 4 h}

rates:
  arrival: 200/s
  consensus: 300 ms         # the mean time to agree on a block
  failure: 60 d             # the mean time until one validator crashes
  repair: 20 min            # until it has restarted and caught up
  promotion: instant        # it votes again as soon as it has

# 'pbftsim fit LOG' gives failure and repair from your incidents, and how sure they are:
# uncertainty:
#   rates.failure: {seen: 7}

# To time the blocks over your own network, put these in place of rates.consensus:
# pbft: {leader: rotating, block_size: 100 kB, vote_size: 200 B, sign: 50 us, verify: 100 us, view_timeout: 4 s}
# simulation:
#   platform: {file: pings.csv, sites: [one, for, each-zone], bandwidth: 1 Gbps}
#   precision: 3%

blocks: {size: 1000, period: 2 s}       # what the gas limit holds, and the block period

sla: {availability: 99.99%, per: 30 d}

costs: {hot: 1, warm: 1, repair: 0}     # so that the cost is the number of running nodes

sweep:
  cluster.nodes: {from: 4, to: 12}

optimize:                   # the fewest validators for five nines
  variables:
    cluster.nodes: {from: 4, to: 16}
  objectives: [cost]
  constraints:
    availability: {min: 99.999%}
  # assurance: 90%          # with uncertainty: the chance that the constraints must hold
  population: 16
  generations: 10
