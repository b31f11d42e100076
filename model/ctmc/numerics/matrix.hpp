// Dense matrices, laid out for vector instructions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace pbftsim::ctmc {

/// Rows are padded to a multiple of this many doubles: one cache line, and the widest vector.
inline constexpr int kLane = 8;

constexpr int padded(int columns) { return (columns + kLane - 1) / kLane * kLane; }

/// A rectangle of a row-major matrix.
struct Block {
  double* data = nullptr;
  int rows = 0;
  int columns = 0;
  std::ptrdiff_t stride = 0;

  [[nodiscard]] double* operator[](int row) const { return data + row * stride; }
  [[nodiscard]] Block row_range(int first, int count) const { return {(*this)[first], count, columns, stride}; }
  [[nodiscard]] Block column_range(int first, int count) const { return {data + first, rows, count, stride}; }

  void clear() const {
    for (int row = 0; row < rows; ++row) std::fill_n((*this)[row], columns, 0.0);
  }
  void assign(const Block& source) const {
    for (int row = 0; row < rows; ++row) std::copy_n(source[row], columns, (*this)[row]);
  }
};

/// Owns a block of zeros whose rows start on cache lines.
class Matrix {
 public:
  Matrix(int rows, int columns) : storage_(static_cast<std::size_t>(rows) * padded(columns) + kLane) {
    void* start = storage_.data();
    std::size_t space = storage_.size() * sizeof(double);
    std::align(kLane * sizeof(double), 0, start, space);
    all_ = {static_cast<double*>(start), rows, padded(columns), padded(columns)};
  }
  Matrix(Matrix&&) noexcept = default;
  Matrix& operator=(Matrix&&) noexcept = default;

  [[nodiscard]] const Block& all() const { return all_; }
  [[nodiscard]] double* operator[](int row) const { return all_[row]; }

 private:
  std::vector<double> storage_;
  Block all_;
};

}  // namespace pbftsim::ctmc
