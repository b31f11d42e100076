pbftsim_library(process)
