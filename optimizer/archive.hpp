// Every feasible candidate so far that no other dominates. A population alone forgets parts of the front.
#pragma once

#include <optional>
#include <vector>

#include "optimizer/ranking.hpp"

namespace pbftsim {

class Archive {
 public:
  /// Of candidates with equal objectives, the first stays.
  void offer(const Candidate& candidate, int generation);

  /// In the order of the objectives.
  [[nodiscard]] std::vector<Candidate> front() const;

  /// The front as it was at the end of a generation.
  [[nodiscard]] std::vector<Objectives> front_after(int generation) const;

  /// The infeasible candidate with the least violation.
  [[nodiscard]] const std::optional<Candidate>& nearest_miss() const { return nearest_miss_; }

 private:
  struct Member {
    Candidate candidate;
    int joined;
  };
  struct FormerMember {
    Objectives objectives;
    int joined;
    int left;
  };

  std::vector<Member> members_;
  std::vector<FormerMember> former_;
  std::optional<Candidate> nearest_miss_;
};

}  // namespace pbftsim
