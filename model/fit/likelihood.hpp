// The log-likelihood of some spells under a law.
#pragma once

#include <array>

#include "model/fit/families.hpp"
#include "model/fit/spells.hpp"

namespace pbftsim::fit {

/// A spell that ended at once has no density under these laws. It counts as half of the shortest other one.
class Likelihood {
 public:
  explicit Likelihood(std::span<const Spell> spells);

  /// The same to about seven digits, from a few hundred times however many there were.
  [[nodiscard]] Likelihood condensed() const;

  [[nodiscard]] double operator()(const Candidate& law, StartAges ages) const;

  /// Whether the ages at the log's start make any difference.
  [[nodiscard]] bool has_first_lives() const {
    return !groups_[kFirstEnded].empty() || !groups_[kFirstCensored].empty();
  }
  /// Whether three or more spells ended, and not all after the same time.
  [[nodiscard]] bool shows_a_shape() const { return shows_a_shape_; }

 private:
  struct Mass {
    double log_time;
    double count;
  };
  enum Group { kEnded, kCensored, kFirstEnded, kFirstCensored };

  /// Those at one time become one.
  static std::vector<Mass> in_order(std::vector<Mass> masses);
  static std::vector<Mass> condense(const std::vector<Mass>& masses);
  static void add_two_for(std::span<const Mass> bin, std::vector<Mass>& out);

  std::array<std::vector<Mass>, 4> groups_;  ///< Each in rising order.
  double at_log_start_ = 0;                  ///< Failures with which the log begins. They tell only a rate.
  bool shows_a_shape_ = false;
};

}  // namespace pbftsim::fit
