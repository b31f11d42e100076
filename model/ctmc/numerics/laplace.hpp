// From a Laplace transform back to time. Unlike stepping through time, this does not care how stiff a chain is.
#pragma once

#include <array>
#include <functional>
#include <span>

namespace pbftsim::ctmc {

/// Eight complex numbers that are computed side by side.
struct Complexes {
  static constexpr int kCount = 8;

  Complexes(double real = 0) { re.fill(real); }  // NOLINT(google-explicit-constructor): stands in for a double.

  Complexes& operator+=(const Complexes& other) {
    for (int i = 0; i < kCount; ++i) re[i] += other.re[i];
    for (int i = 0; i < kCount; ++i) im[i] += other.im[i];
    return *this;
  }
  friend Complexes operator*(const Complexes& a, const Complexes& b) {
    Complexes product;
    for (int i = 0; i < kCount; ++i) product.re[i] = a.re[i] * b.re[i] - a.im[i] * b.im[i];
    for (int i = 0; i < kCount; ++i) product.im[i] = a.re[i] * b.im[i] + a.im[i] * b.re[i];
    return product;
  }
  friend Complexes reciprocal(const Complexes& z) {
    Complexes inverse;
    for (int i = 0; i < kCount; ++i) {
      const double scale = 1 / (z.re[i] * z.re[i] + z.im[i] * z.im[i]);
      inverse.re[i] = z.re[i] * scale;
      inverse.im[i] = -z.im[i] * scale;
    }
    return inverse;
  }
  bool operator==(const Complexes&) const = default;

  std::array<double, kCount> re{};
  std::array<double, kCount> im{};
};

/// The sum of an alternating series, from its partial sums: the last of them, averaged with binomial weights.
double euler_mean(std::span<const double> sums);

/// So many partial sums are averaged.
inline constexpr int kAveraged = 16;

/// The transforms of two functions. The first is a probability, and decides how many terms are summed.
using Transforms = std::function<std::array<Complexes, 2>(const Complexes& s)>;

/// Both functions at `time`, by Abate and Whitt's Euler summation. The first is right to about 1e-9, absolute; it
/// is NaN if the sum does not settle.
std::array<double, 2> invert(const Transforms& transforms, double time);

}  // namespace pbftsim::ctmc
