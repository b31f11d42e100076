pbftsim_library(codec PUBLIC pbftsim::sim PRIVATE $<BUILD_INTERFACE:cereal::cereal>)
