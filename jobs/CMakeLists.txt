pbftsim_library(jobs PUBLIC pbftsim::store pbftsim::remote PRIVATE pbftsim::ctmc)
