// Has candidates evaluated, each point once.
#pragma once

#include <map>

#include "optimizer/goals.hpp"

namespace pbftsim {

class Assessor {
 public:
  Assessor(const Scenario& base, const Goals& goals, Evaluator& evaluator)
      : base_(base), goals_(goals), evaluator_(evaluator) {}

  /// A point that was assessed in an earlier call gets its objectives and violation again, but no evaluation.
  void assess_all(std::span<Candidate> candidates, const Progress& progress);

  [[nodiscard]] bool knows(const Candidate& candidate) const { return known_.contains(candidate.at); }
  /// Why the first point was refused, if any was.
  [[nodiscard]] const std::optional<std::string>& refusal() const { return refusal_; }
  /// Simulated so far.
  [[nodiscard]] double events() const { return events_; }

 private:
  const Scenario& base_;
  const Goals& goals_;
  Evaluator& evaluator_;
  std::map<std::vector<double>, std::pair<Objectives, double>> known_;
  double events_ = 0;
  std::optional<std::string> refusal_;
};

}  // namespace pbftsim
