# Without libFuzzer it is still compiled, so that it cannot fall behind.
add_library(fuzz_target OBJECT readers.cpp)
target_link_libraries(fuzz_target PUBLIC pbftsim::io)
if(PBFTSIM_FUZZ)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzz_target)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
