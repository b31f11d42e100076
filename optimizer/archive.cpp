#include "optimizer/archive.hpp"

#include <algorithm>

namespace pbftsim {

void Archive::offer(const Candidate& candidate, int generation) {
  if (!candidate.feasible()) {
    if (!nearest_miss_ || candidate.violation < nearest_miss_->violation) nearest_miss_ = candidate;
    return;
  }
  const auto beats_it = [&](const Member& member) { return covers(member.candidate.objectives, candidate.objectives); };
  if (std::ranges::any_of(members_, beats_it)) return;
  std::erase_if(members_, [&](const Member& member) {
    if (!covers(candidate.objectives, member.candidate.objectives)) return false;
    former_.push_back({member.candidate.objectives, member.joined, generation});
    return true;
  });
  members_.push_back({candidate, generation});
}

std::vector<Candidate> Archive::front() const {
  std::vector<Candidate> candidates;
  for (const Member& member : members_) candidates.push_back(member.candidate);
  std::ranges::sort(candidates, {}, &Candidate::objectives);
  return candidates;
}

std::vector<Objectives> Archive::front_after(int generation) const {
  std::vector<Objectives> points;
  for (const Member& member : members_) {
    if (member.joined <= generation) points.push_back(member.candidate.objectives);
  }
  for (const FormerMember& member : former_) {
    if (member.joined <= generation && generation < member.left) points.push_back(member.objectives);
  }
  return points;
}

}  // namespace pbftsim
