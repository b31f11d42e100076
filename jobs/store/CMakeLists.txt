pbftsim_library(store PUBLIC pbftsim::codec PRIVATE SQLite::SQLite3 PkgConfig::xxHash)
