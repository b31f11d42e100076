# The paper's optimisation problem: its Fig. 5, 6 and 7.
name: Cost against response time
cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}
rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}
optimize:
  variables:
    rates.repair: {from: 1, to: 10}
    rates.demotion: {from: 0.1, to: 30}
    rates.promotion: {from: 3, to: 15}
  objectives: [cost, response_time]
  population: 50
  generations: 200
  weights: {host: 0.05, repair: 0.05, migration: 0.05}   # of Eq. 16; the paper does not print its own
  baseline: random
