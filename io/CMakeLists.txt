pbftsim_library(io PUBLIC pbftsim::model pbftsim::validation PRIVATE yaml-cpp nlohmann_json::nlohmann_json fmt::fmt)
