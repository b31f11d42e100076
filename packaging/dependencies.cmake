# What the libraries link. A project that uses the installed ones reads this too.
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(SimGrid REQUIRED IMPORTED_TARGET simgrid)
if(SimGrid_VERSION VERSION_LESS 3.32)
  message(FATAL_ERROR "SimGrid ${SimGrid_VERSION} is too old: pbftsim needs 3.32 or later, as in Debian 12 and Ubuntu 24.04.")
endif()
pkg_check_modules(xxHash REQUIRED IMPORTED_TARGET libxxhash)

# pagmo's own CMake package asks for the headers of libraries that only its solvers use.
find_library(PAGMO_LIBRARY pagmo REQUIRED)
if(NOT TARGET pbftsim_pagmo)
  add_library(pbftsim_pagmo UNKNOWN IMPORTED)
  set_target_properties(pbftsim_pagmo PROPERTIES IMPORTED_LOCATION ${PAGMO_LIBRARY})
endif()
