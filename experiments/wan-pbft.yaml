# From a ping table to a sized cluster: PBFT itself runs over four cloud regions, so no consensus rate is needed.
# The round trips are medians between Azure regions (Microsoft, CC BY 4.0). All else is assumed, and nodes fail as
# often as in a chaos test, so that a simulation of seconds sees view changes.
name: PBFT over four regions
time_unit: s

cluster: {nodes: 6, byzantine: 1, queue_capacity: 50}

rates:
  arrival: 2/s              # blocks
  failure: 2 min
  repair: 6 s
  demotion: 0
  promotion: 1 s

pbft:
  block_size: 10 kB
  vote_size: 200 B
  sign: 50 us               # CPU time for each message sent,
  verify: 100 us            # and for each received
  view_timeout: 2 s         # doubles with each view that fails
  # faulty: {count: 1, behaviour: equivocate}     # or silent

simulation:
  platform:                 # or lan, metro, wan, or a SimGrid XML file
    bandwidth: 1 Gbps       # of each node
    round_trip:             # nodes go round the sites in name order
      brazil: {brazil: 1 ms, east: 120 ms, europe: 187 ms, west: 179 ms}
      east: {brazil: 121 ms, east: 1 ms, europe: 85 ms, west: 76 ms}
      europe: {brazil: 191 ms, east: 87 ms, europe: 1 ms, west: 147 ms}
      west: {brazil: 180 ms, east: 79 ms, europe: 147 ms, west: 1 ms}
  precision: 10%
  max_events: 2e7           # messages count too

sweep:
  cluster.nodes: {from: 4, to: 9}

optimize:
  variables:
    cluster.nodes: {from: 4, to: 10}
    cluster.repair_crews: {from: 1, to: 3}
  objectives: [cost]
  constraints: {availability: {min: 99.9%}, response_time: {max: 0.5 s}}
  population: 8
  generations: 4

costs: {hot: 400, warm: 150, crew: 100, repair: 0, demotion: 0, promotion: 0}
