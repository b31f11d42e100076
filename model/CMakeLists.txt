pbftsim_library(model PRIVATE pugixml::pugixml)
