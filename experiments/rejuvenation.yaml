# How often should aging nodes be restarted? `sweep` draws the curve, and `optimize` looks for its best point.
# The figures are assumptions.
name: Planned restarts
time_unit: h

cluster: {nodes: 11, byzantine: 3, queue_capacity: 100}

rates:
  arrival: 200/s
  consensus: 2 ms
  failure: {law: weibull, shape: 3, mean: 30 d}
  repair: {law: lognormal, mean: 6 h, cv: 1.5}
  demotion: 0
  promotion: 15 min

rejuvenation:
  after: 7 d                # the age at which a hot node restarts
  duration: 10 min          # fixed; it may be a law
  safe: true                # one at a time, and only while a node is spare

simulation: {precision: 10%, max_events: 1e7}

sweep:
  rejuvenation.after: [7 d, 10 d, 14 d, 21 d, 30 d, 60 d]

optimize:
  variables:
    rejuvenation.after: {from: 5 d, to: 60 d, scale: log}
  objectives: [restart_frequency]                   # the fewest restarts
  constraints: {availability: {min: 99.9%}}
  population: 10
  generations: 10
