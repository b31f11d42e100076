pbftsim_library(model)
