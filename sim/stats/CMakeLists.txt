pbftsim_library(stats PRIVATE $<BUILD_INTERFACE:Boost::headers>)
