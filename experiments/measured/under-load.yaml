# BFT-SMaRt 1.2 behind set delays, with its primary and its client at a. docs/measured.md has the results.
name: BFT-SMaRt under load
time_unit: ms

cluster: {nodes: 4, quorum: smartbft, queue_capacity: 1000}
rates: {arrival: 500/s, failure: 0, repair: 1 h, promotion: instant}
blocks: {size: 400}

pbft:                       # the usual figures: none was fitted
  block_size: 10 kB
  vote_size: 200 B
  sign: 50 us
  verify: 100 us
  view_timeout: 2 s
  clients: {at: [a], replies: 3}

analysis:
  metrics: [response_time, transactions_per_block]

simulation:
  precision: 3%
  platform:
    bandwidth: 1 Gbps
    round_trip: {a: {b: 40, c: 70, d: 110}, b: {c: 50, d: 90}, c: {d: 30}}

sweep:
  rates.arrival: [2/s, 5/s, 20/s, 100/s, 500/s]
