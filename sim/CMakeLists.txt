pbftsim_library(sim PARTS process random record simgrid pbft cluster multiscale run estimate control methods
                PUBLIC pbftsim::model pbftsim::stats pbftsim::process
                PRIVATE PkgConfig::SimGrid $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:cereal::cereal> ${CMAKE_DL_LIBS})

file(GLOB platforms CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/platforms/*.xml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${platforms})
foreach(platform ${platforms})
  cmake_path(GET platform STEM name)
  file(READ ${platform} xml)
  string(APPEND PLATFORMS "{\"${name}\", R\"xml(${xml})xml\"},")
endforeach()
configure_file(simgrid/shipped_platforms.cpp.in shipped_platforms.cpp @ONLY)
target_sources(pbftsim_sim PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shipped_platforms.cpp)

# AddressSanitizer cannot follow SimGrid from one actor's stack to another's. It still watches the heap here.
if(PBFTSIM_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(pbftsim_sim PRIVATE --param=asan-stack=0)
endif()
