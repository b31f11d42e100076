# The paper's Fig. 4, panels b, e and h. It does not print the promotion rates that it drew; these are ours.
name: Nodes and the promotion rate
cluster: {nodes: 15, byzantine: 3, queue_capacity: 20}
rates: {arrival: 4, consensus: 5, failure: 0.5, repair: 10, demotion: 0.2, promotion: 8}
sweep:
  rates.promotion: [6, 8, 10, 12]
  cluster.nodes: {from: 10, to: 30}
