# The cheapest cluster that is up 99.99% of the time. The rates and prices are assumptions: put in your own.
name: Capacity plan for four nines
time_unit: h

cluster:
  nodes: 12
  byzantine: 3
  queue_capacity: 100

rates:
  arrival: 200/s
  consensus: 2 ms
  failure: 90 d             # aging studies commonly assume a crash every 3 to 12 months,
  repair: 6 h               # and a repair of 30 minutes to 6 hours
  demotion: 7 d             # now and then a spare node is put on standby
  promotion: 15 min         # a standby node catches up and joins

# A month's prices. That of promotion is for each promotion an hour that can be made: 1 min costs 60 times 1 h.
costs: {hot: 400, warm: 150, crew: 900, repair: 0, demotion: 0, promotion: 20}

optimize:
  variables:
    cluster.nodes: {from: 10, to: 18}
    cluster.repair_crews: {from: 1, to: 4}
    rates.promotion: {from: 4 h, to: 30 s, scale: log}
  objectives: [cost]
  constraints: {availability: {min: 99.99%}}
  population: 30
  generations: 60
