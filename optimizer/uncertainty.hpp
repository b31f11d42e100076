// Evaluates scenarios at each draw of their uncertain inputs, and sums that up as odds.
#pragma once

#include <memory>

#include "optimizer/goals.hpp"
#include "optimizer/uncertain_input.hpp"

namespace pbftsim {

class OddsMaker {
 public:
  /// `evaluator` gets all the draws of one scenario after the other. With `goals`, the odds have an assurance.
  OddsMaker(Draws draws, std::unique_ptr<Evaluator> evaluator, const Goals* goals = nullptr)
      : draws_(std::move(draws)), evaluator_(std::move(evaluator)), goals_(goals) {}

  /// Adds the odds to each evaluation that was not refused, and the draws' events to its run.
  void add_to(std::span<const Scenario> batch, std::span<Evaluation> evaluations, const Progress& progress);
  /// The same for points around `base`.
  void add_to(const Scenario& base, std::span<Point> points, const Progress& progress);

 private:
  void sum_up(std::span<const Evaluation> drawn, Evaluation& written) const;
  [[nodiscard]] std::optional<Spread> spread_of(Metric metric, std::span<const Evaluation> drawn) const;

  Draws draws_;
  std::unique_ptr<Evaluator> evaluator_;
  const Goals* goals_;
};

/// Evaluates the figures as written, and adds their odds.
class WithOdds final : public Evaluator {
 public:
  WithOdds(std::unique_ptr<Evaluator> written, OddsMaker odds) : written_(std::move(written)), odds_(std::move(odds)) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override;

 private:
  std::unique_ptr<Evaluator> written_;
  OddsMaker odds_;
};

/// For an OddsMaker that simulates: each draw goes to an evaluator with random streams of its own, so that the noise of
/// one run does not shift all draws alike.
class StreamsForEachDraw final : public Evaluator {
 public:
  explicit StreamsForEachDraw(std::vector<std::unique_ptr<Evaluator>> evaluators)
      : evaluators_(std::move(evaluators)) {}

  std::vector<Evaluation> evaluate(std::span<const Scenario> batch, const Progress& progress) override;

 private:
  std::vector<std::unique_ptr<Evaluator>> evaluators_;
};

}  // namespace pbftsim
