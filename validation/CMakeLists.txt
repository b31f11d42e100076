pbftsim_library(validation PUBLIC pbftsim::model)
