pbftsim_library(io PARTS text yaml sheet pings experiment output report
                PUBLIC pbftsim::model pbftsim::validation pbftsim::optimizer
                PRIVATE pbftsim::process yaml-cpp $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                        $<BUILD_INTERFACE:date::date> fmt::fmt)
