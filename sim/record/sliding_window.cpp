#include "sim/record/sliding_window.hpp"

#include <algorithm>
#include <utility>

namespace pbftsim::sim {

double SlidingWindow::pass(bool down, double duration) {
  double end = std::exchange(now_, now_ + duration);
  if (!down) return full_ && chargeable_ > 0 ? std::clamp(spells_.front().start + length_ - end, 0.0, duration) : 0;

  spells_.push_back({end, duration});
  const double filling = full_ ? 0 : std::min(duration, allowed_ - held_);
  held_ += filling;
  end += filling;
  double missed = 0;
  // Each further moment of downtime pushes the oldest one out.
  for (double left = duration - filling; left > 0;) {
    full_ = true;
    Spell& oldest = spells_.front();
    const double piece = spells_.size() > 1 ? std::min(left, oldest.length) : left;
    if (end - oldest.start < length_) missed += std::clamp(chargeable_, 0.0, piece);
    chargeable_ -= piece;
    end += piece;
    left -= piece;
    oldest = {oldest.start + piece, std::max(0.0, oldest.length - piece)};
    if (oldest.length == 0 && spells_.size() > 1) spells_.pop_front();
  }
  return missed;
}

void SlidingWindow::close_account() {
  chargeable_ = held_;
  last_charged_ = spells_.empty() ? -kInfinity : spells_.back().start + spells_.back().length;
}

}  // namespace pbftsim::sim
