# Builds against an installed pbftsim, or with -DPBFTSIM_URL=... against one that is fetched from git.
cmake_minimum_required(VERSION 3.25)
project(availability LANGUAGES CXX)

if(PBFTSIM_URL)
  include(FetchContent)
  FetchContent_Declare(pbftsim GIT_REPOSITORY ${PBFTSIM_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(pbftsim)
else()
  find_package(pbftsim REQUIRED)
endif()

add_executable(availability availability.cpp)
target_link_libraries(availability PRIVATE pbftsim::ctmc)
