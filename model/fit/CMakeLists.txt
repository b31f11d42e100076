pbftsim_library(fit PUBLIC pbftsim::model PRIVATE $<BUILD_INTERFACE:Boost::headers>)
