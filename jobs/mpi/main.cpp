// pbftsim-mpi: pbftsim's arguments, with the work shared among the ranks of an MPI job.
#include <mpi.h>

#include <cstdio>
#include <exception>

#include "jobs/mpi/ranks.hpp"

namespace {

volatile std::sig_atomic_t interrupted = 0;

int run(int argc, char** argv) {
  using namespace pbftsim;
  mpi::Child worker(kServeVariable, {});
  mpi::Child command(kDispatchVariable, {argv + 1, argv + argc});
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int /*signal*/) { interrupted = 1; });

  MPI_Init(nullptr, nullptr);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  worker.start(ranks);
  int status = 0;
  if (rank == 0) {
    command.start(ranks);
    status = mpi::lead(command, worker, ranks, interrupted);
  } else {
    mpi::follow(worker, interrupted);
  }
  // A rank may be missing by now, and the others would wait for it.
  if (interrupted != 0) return 130;
  MPI_Finalize();
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 4;
  }
}
