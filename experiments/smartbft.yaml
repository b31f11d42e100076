# A Hyperledger Fabric ordering service under SmartBFT, run by four organisations. The figures are assumptions: put in
# your own.
name: SmartBFT orderers of four organisations
time_unit: h                # of bare numbers and of results

cluster:
  quorum: smartbft          # (n + f + 1) / 2 of the orderers, rounded up
  repair_crews: 1           # at each site
  queue_capacity: 400       # the request pool

sites:                      # each inherits what it leaves out from cluster and rates
  bank: {nodes: 1, outage: {after: 2 years, lasts: 2 h}}
  insurer: {nodes: 1, outage: {after: 1 year, lasts: 4 h}}
  carrier: {nodes: 1, rates: {repair: 8 h}}                 # nobody is on call at night
  registry: {nodes: 2, standby: 1, rates: {repair: 2 d, promotion: 15 min}, price: 1.5}

rates:
  arrival: 100/s
  consensus: 50 ms          # the mean time to agree on a batch
  failure: 90 d             # the mean time until one orderer crashes
  repair: 1 h
  promotion: instant

# 'pbftsim fit LOG' gives failure and repair from your incidents, and how sure they are:
# uncertainty:
#   rates.failure: {seen: 7}

# To time the blocks over your own network, put these in place of rates.consensus:
# pbft: {leader: stable, block_size: 100 kB, vote_size: 200 B, sign: 50 us, verify: 100 us, view_timeout: 10 s}
# simulation:
#   platform: {file: pings.csv, sites: [one, for, each-site], bandwidth: 1 Gbps}
#   precision: 3%

blocks: {size: 100}         # a batch takes all that waits, up to so many

sla: {availability: 99.95%, per: 30 d}

costs: {hot: 1, warm: 0.5, repair: 0, promotion: 0}

sweep:
  sites.carrier.rates.repair: [1 h, 8 h, 2 d]

optimize:                   # the cheapest orderers for five nines
  variables:
    sites.bank.nodes: {from: 1, to: 3}
    sites.insurer.nodes: {from: 1, to: 3}
    sites.carrier.nodes: {from: 1, to: 3}
  objectives: [cost]
  constraints:
    availability: {min: 99.999%}
  population: 16
  generations: 10
