pbftsim_library(io PUBLIC pbftsim::model pbftsim::validation pbftsim::optimizer
                PRIVATE yaml-cpp $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> fmt::fmt)
file(GLOB report CONFIGURE_DEPENDS report/*.cpp)
target_sources(pbftsim_io PRIVATE ${report})
