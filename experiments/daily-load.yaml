# A small ledger with a working day: busy from 8 h, with a peak after lunch, and a slow repair crew at night.
# The figures are assumptions.
name: A working day
time_unit: s

cluster: {nodes: 5, byzantine: 1, queue_capacity: 30}

rates:                      # as each day starts
  arrival: 2/min            # or replay a log: {trace: arrivals.csv, period: 24 h}
  consensus: {law: lognormal, mean: 4 s, cv: 0.5}
  failure: 12 h
  repair: 1 h
  demotion: 0
  promotion: 2 min

schedule:
  period: 24 h
  steps:
    - {at: 8 h, set: {rates.arrival: 8/min, rates.repair: 20 min}}
    - {at: 13 h, set: {rates.arrival: 13/min}}
    - {at: 15 h, set: {rates.arrival: 8/min}}
    - {at: 18 h, set: {rates.arrival: 2/min, rates.repair: 1 h}}

simulation: {precision: 5%}
