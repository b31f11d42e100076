# It must not link SimGrid, which exports MPI symbols of its own.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pbftsim-mpi ${sources} ${PROJECT_SOURCE_DIR}/jobs/remote/channel.cpp)
target_link_libraries(pbftsim-mpi PRIVATE pbftsim::process MPI::MPI_CXX)
set_target_properties(pbftsim-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(pbftsim-mpi pbftsim)
