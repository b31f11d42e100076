// One independent, repeatable stream of random numbers for each actor.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace pbftsim::sim {

/// Names a stream. All 192 bits go into the generator's state, so streams are not offsets into one sequence.
struct StreamId {
  std::uint64_t seed;
  std::uint64_t replication;
  std::uint32_t role;
  std::uint32_t actor;  ///< Counted within the role, so that one more node leaves all other streams as they were.
};

/// The standard fixes every bit of seed_seq and mt19937_64, but not of its distributions: those are ours.
class RandomStream {
 public:
  explicit RandomStream(const StreamId& id) : bits_(seeded(id)) {}

  /// Never 0 or 1.
  double uniform() { return (static_cast<double>(bits_() >> 12U) + 0.5) * 0x1p-52; }
  /// With mean 1.
  double exponential() { return -std::log(uniform()); }

 private:
  static std::mt19937_64 seeded(const StreamId& id) {
    // seed_seq keeps the low 32 bits of each word.
    std::seed_seq words{id.seed,
                        id.seed >> 32U,
                        id.replication,
                        id.replication >> 32U,
                        std::uint64_t{id.role},
                        std::uint64_t{id.actor}};
    return std::mt19937_64(words);
  }

  std::mt19937_64 bits_;
};

}  // namespace pbftsim::sim
