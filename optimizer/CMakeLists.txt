pbftsim_library(optimizer PUBLIC pbftsim::model PRIVATE ${PAGMO_LIBRARY} Boost::headers)
