# The paper's Fig. 4, panels c, f and i. It does not print the demotion rates that it drew; these are ours.
name: Nodes and the demotion rate
cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}
rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}
sweep:
  rates.demotion: [0.2, 1, 2, 4]
  cluster.nodes: {from: 10, to: 30}
