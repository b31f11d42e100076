# The cheapest cluster that commits 99% of its transactions within 5 ms, under the paper's load and prices.
name: p99 under 5 ms
cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}
rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}
optimize:
  variables:
    cluster.nodes: {from: 12, to: 20}
    rates.repair: {from: 5, to: 25}
    rates.promotion: {from: 5, to: 25}
  objectives: [cost]
  constraints: {response_time_p99: {max: 5 ms}}
  population: 20
  generations: 30
