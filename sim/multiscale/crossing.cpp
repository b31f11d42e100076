#include "sim/multiscale/crossing.hpp"

#include <algorithm>
#include <cmath>

namespace pbftsim::sim {

void Risks::measure(const std::deque<EventTimer>& timers, double from, double to) {
  constexpr double kCertain = 1e6;  // A life with an upper limit has an infinite hazard there.
  clear();
  timers_ = &timers;
  from_ = from;
  to_ = to;
  for (const EventTimer& timer : timers)
    ends_.push_back(total_ += std::clamp(timer.hazard_between(from, to), 0.0, kCertain));
}

void Risks::clear() {
  ends_.clear();
  total_ = 0;
}

Risks::Strike Risks::any(RandomStream& random) const { return strike_at(random.uniform() * total_); }

Risks::Strike Risks::surely_first(RandomStream& random) const {
  return earliest_from(-std::log1p(random.uniform() * std::expm1(-total_)), random);
}

double Risks::first_time(RandomStream& random) const {
  const double place = total_ > 0 ? random.exponential() : kInfinity;
  return place < total_ ? earliest_from(place, random).time : kInfinity;
}

Risks::Strike Risks::earliest_from(double place, RandomStream& random) const {
  Strike earliest = strike_at(place);
  for (Strike next = earliest; (place = ends_[next.actor] + random.exponential()) < total_;) {
    next = strike_at(place);
    if (next.time < earliest.time) earliest = next;
  }
  return earliest;
}

Risks::Strike Risks::strike_at(double place) const {
  place = std::min(place, std::nextafter(total_, 0.0));
  const auto actor = std::ranges::upper_bound(ends_, place) - ends_.begin();
  const double hazard = place - (actor > 0 ? ends_[actor - 1] : 0);
  return {static_cast<int>(actor), std::clamp((*timers_)[actor].time_of_hazard(from_, hazard), from_, to_)};
}

}  // namespace pbftsim::sim
