# Where to put BFT-SMaRt replicas so that a client in Europe is served fast. The round trips in pings.csv are measured;
# all else is assumed.
name: Replicas in four regions
time_unit: s

cluster: {quorum: smartbft, byzantine: 1, repair_crews: each, queue_capacity: 2000}

sites:                      # named as in the ping file; a price multiplies that of the site's hosts
  east-us: {nodes: 1, outage: &outage {after: 2 years, lasts: 2 h}}
  west-us-2: {nodes: 1, outage: *outage}
  west-europe: {nodes: 1, outage: *outage, price: 1.2}
  brazil-south: {nodes: 1, outage: *outage, price: 1.6}

rates: {arrival: 20/s, failure: 60 d, repair: 20 min, promotion: instant}

blocks: {size: 400}         # a round takes all that waits, up to so many

pbft:
  block_size: 1 kB
  transaction_size: 250 B   # adds to that, for each one in the block
  vote_size: 200 B
  sign: 50 us               # CPU time for each message sent,
  verify: 100 us            # and for each received
  view_timeout: 4 s
  clients: {at: [west-europe], replies: 3}

simulation:
  platform: {file: pings.csv, bandwidth: 1 Gbps}
  precision: 5%
  max_events: 2e7           # messages count too

costs: {hot: 100, warm: 100, repair: 0}

optimize:
  variables:
    sites.east-us.nodes: {from: 0, to: 2}
    sites.west-us-2.nodes: {from: 0, to: 2}
    sites.west-europe.nodes: {from: 0, to: 2}
    sites.brazil-south.nodes: {from: 0, to: 2}
  objectives: [cost]
  constraints:
    availability: {min: 99.999%}
    response_time_p99: {max: 450 ms}
  population: 16
  generations: 4
