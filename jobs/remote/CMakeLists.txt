pbftsim_library(remote PUBLIC pbftsim::codec)
