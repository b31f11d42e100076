# Nodes that grow likelier to crash the longer they run, and repairs with a long tail. The figures are assumptions.
# `validate` sets this against the paper's chain with the same means.
name: Aging nodes
time_unit: h

cluster: {nodes: 12, byzantine: 3, queue_capacity: 100}

rates:
  arrival: 200/s
  consensus: 2 ms
  failure: {law: weibull, shape: 3, mean: 30 d}     # a shape above 1 is aging; at 1 age does not matter
  repair: {law: lognormal, mean: 6 h, cv: 1.5}      # or your own: {law: empirical, file: repairs.csv}
  demotion: 0
  promotion: 15 min

simulation: {precision: 5%, max_events: 5e6}
