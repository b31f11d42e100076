pbftsim_library(stats PRIVATE Boost::headers)
