// The results, kept back until all warnings are out. Open MPI 5 forwards output in pieces, and if a piece ends within
// a line and standard error speaks next, it prints the start of that line there, and the results lose it.
#pragma once

namespace pbftsim::mpi {

class HeldOutput {
 public:
  /// This and `release` throw std::system_error.
  HeldOutput();
  HeldOutput(const HeldOutput&) = delete;
  HeldOutput& operator=(const HeldOutput&) = delete;
  ~HeldOutput();

  /// For the process that writes the results.
  [[nodiscard]] int descriptor() const { return file_; }
  /// Copies them to standard output.
  void release() const;

 private:
  int file_;
};

}  // namespace pbftsim::mpi
