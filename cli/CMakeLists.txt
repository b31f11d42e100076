foreach(name paper-default qbft smartbft cometbft)
  set(starter ${PROJECT_SOURCE_DIR}/experiments/${name}.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${starter})
  file(READ ${starter} yaml)
  string(APPEND STARTERS "{\"${name}\", R\"yaml(${yaml})yaml\"},")
endforeach()
configure_file(starter_file.cpp.in starter_file.cpp @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(pbftsim ${sources} ${CMAKE_CURRENT_BINARY_DIR}/starter_file.cpp)
target_link_libraries(pbftsim PRIVATE pbftsim::ctmc pbftsim::sim pbftsim::io pbftsim::jobs
                      Boost::program_options fmt::fmt)
set_target_properties(pbftsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
