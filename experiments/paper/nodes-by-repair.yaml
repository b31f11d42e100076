# The paper's Fig. 4, panels a, d and g. It does not print the repair rates that it drew; these are ours.
name: Nodes and the repair rate
cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}
rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}
sweep:
  rates.repair: [6, 8, 10, 12]
  cluster.nodes: {from: 10, to: 30}
