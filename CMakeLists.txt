cmake_minimum_required(VERSION 3.25)

file(STRINGS model/version.hpp version_line REGEX "kVersion")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(pbftsim VERSION ${version} LANGUAGES CXX)

option(PBFTSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PBFTSIM_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)  # Where that is on: a unit for each target, as headers take most of the time.

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PBFTSIM_WERROR}>:-Werror>)
# GCC 12 sees overlapping copies in ordinary string concatenation (its bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
# pagmo's own CMake package asks for the headers of libraries that only its solvers use.
find_library(PAGMO_LIBRARY pagmo REQUIRED)
pkg_check_modules(SimGrid REQUIRED IMPORTED_TARGET simgrid)

# One library for a folder, from its sources, linking only what is named.
function(pbftsim_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(pbftsim_${name} STATIC ${sources})
  add_library(pbftsim::${name} ALIAS pbftsim_${name})
  target_include_directories(pbftsim_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(pbftsim_${name} PUBLIC cxx_std_20)
  if(ARGN)
    target_link_libraries(pbftsim_${name} ${ARGN})
  endif()
endfunction()

foreach(folder model model/ctmc sim/stats sim validation optimizer io cli)
  add_subdirectory(${folder})
endforeach()

if(PBFTSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
