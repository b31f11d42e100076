# A measured deployment of BFT-SMaRt, with its primary in Oregon. docs/measured.md has the sources and the results.
name: BFT-SMaRt in four AWS regions
time_unit: ms

cluster: {nodes: 4, quorum: smartbft, queue_capacity: 1000}
rates: {arrival: 1/s, failure: 0, repair: 0, promotion: instant}
blocks: {size: 400}

pbft:                       # the usual figures: none was fitted
  block_size: 10 kB
  vote_size: 200 B
  sign: 50 us
  verify: 100 us
  view_timeout: 2 s
  clients: {at: [oregon, ireland, sao-paulo, sydney], replies: 3}

simulation:
  platform:
    bandwidth: 1 Gbps
    sites: [oregon, ireland, sao-paulo, sydney]
    round_trip:
      oregon: {ireland: 119, sao-paulo: 176, sydney: 141}
      ireland: {sao-paulo: 181, sydney: 258}
      sao-paulo: {sydney: 314}
