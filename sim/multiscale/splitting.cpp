#include "sim/multiscale/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/multiscale/crossing.hpp"
#include "sim/multiscale/importance.hpp"
#include "sim/record/time_scales.hpp"

namespace pbftsim::sim {
namespace {

constexpr std::array kCauses{Event::failure, Event::demotion};  // Of a crossing, with a hazard to integrate.
constexpr double kHarshestRoulette = 0.35;

/// A state from which paths start, with the event that takes it down a level if that is still to happen.
struct Entrance {
  PoolState pools;
  DisturbanceTracker tracker;
  std::optional<Event> cause{};
  int node = 0;  ///< That crashes.
};

/// An episode lasts from a fall below the usual number of hot nodes until that number is back and the queue is steady.
/// The base run measures the time between episodes, and finds the states in which they begin. Each moment of an
/// episode belongs to the paths of the lowest level that it has reached by then.
class Splitter {
 public:
  Splitter(Simulation& simulation, RandomStream& random) : simulation_(simulation), random_(random) {
    if (const auto period = period_of(scenario_)) recorder_.align_period(replication_.warmup, *period);
    recorder_.watch_time([this](double from, double to) { passed(from, to); });
    cluster_.watch_moves([this](int node, Event kind) { moved(node, kind); });
    simulation.start_pools(ages_matter(scenario_));
  }
  Splitter(const Splitter&) = delete;
  Splitter& operator=(const Splitter&) = delete;
  ~Splitter() {
    recorder_.watch_time(nullptr);
    cluster_.watch_moves(nullptr);
  }

  std::optional<std::vector<PoolFindings>> run() {
    warm_up();
    std::vector<PoolFindings> batches;
    for (int batch = 0; batch < replication_.batches && !out_of_events_; ++batch) {
      const double events_before = recorder_.events_in_batch();
      const double duration = replication_.horizon / replication_.batches;
      findings_.emplace(replication_, random_);
      run_base(duration);
      split();
      findings_->outages().cost = recorder_.events_in_batch() - events_before;
      batches.push_back(std::move(*findings_).finish(duration));
    }
    return out_of_events_ ? std::nullopt : std::optional(std::move(batches));
  }

 private:
  enum class Stage {
    idle,     ///< Between paths.
    warm_up,  ///< Only the usual number of hot nodes is measured.
    base,     ///< All happens as in a plain run, but episodes do not count.
    level,    ///< No crash or demotion takes the path below its level; their hazard is integrated instead.
    outage,   ///< From below the threshold, freely to the episode's end.
  };

  /// The usual number is the one that the pool reaches four fifths of the time, but no less than the service needs.
  void warm_up() {
    follow(Stage::warm_up, replication_.warmup);
    usual_ = scenario_.cluster.nodes;
    for (double above = time_with_[usual_]; above < 0.8 * replication_.warmup && usual_ > needed_;)
      above += time_with_[--usual_];
    if (!can_split(scenario_)) usual_ = needed_;
    in_episode_ = cluster_.hot_count() < usual_ || tracker_.disturbed();
  }

  void run_base(double duration) {
    level_ = usual_;
    weight_ = 1;
    follow(Stage::base, duration);
  }

  /// Takes the episodes of the base run down level by level, and then returns to where that run stopped.
  void split() {
    const Entrance base{simulation_.pool_state(recorder_.now()), tracker_};
    steer_timers(true);
    double before = 0;
    for (--level_; level_ >= needed_ - 1 && !out_of_events_; --level_) {
      const double arriving = std::exchange(weight_crossing_, 0);
      if (level_ < needed_) findings_->outages().outages = findings_->outages().first_outages = arriving;
      // Further up, a path's chance to come back falls by about this level's factor with each node.
      roulette_ = before > 0 ? std::clamp(std::sqrt(arriving / before), kHarshestRoulette, 1.0) : 1;
      before = arriving;
      bool rewind = true;
      for (const auto& entry : entrances_.draw()) {
        for (int copy = 0; copy < entry.copies && !out_of_events_; ++copy)
          run_path(entry.item, entry.weight, std::exchange(rewind, false));
      }
    }
    steer_timers(false);
    tracker_ = base.tracker;
    simulation_.restore(base.pools, true);
  }

  void run_path(const Entrance& entrance, double weight, bool rewind) {
    weight_ = weight;
    vetoes_ = 0;
    stretched_ = 0;
    up_ = false;
    highest_ = level_ + 1;
    tracker_ = entrance.tracker;
    simulation_.restore(entrance.pools, rewind);
    stage_ = level_ < needed_ ? Stage::outage : Stage::level;
    if (entrance.cause == Event::failure) {
      simulation_.timers(Event::failure)[entrance.node].abandon();
      cluster_.crash(cluster_.nodes()[entrance.node]);
    } else if (entrance.cause == Event::demotion) {
      cluster_.demote_oldest();
    } else {
      review();
    }
    wait_for_end();
  }

  void follow(Stage stage, double duration) {
    stage_ = stage;
    Alarm end;
    end.set(simulation_.sleeper().in_seconds(duration), [this] {
      simulation_.sleeper().catch_up();
      stop();
    });
    review();
    wait_for_end();
  }

  /// The observer wakes only when all other actors wait, so it never finds one in the middle of an event.
  void wait_for_end() {
    ended_.wait();
    simulation_.sleeper().catch_up();
  }

  void stop() {
    stage_ = Stage::idle;
    alarm_.set(0, [this] { ended_.ring(); });
  }

  [[nodiscard]] bool counts() const { return stage_ > Stage::base || (stage_ == Stage::base && !in_episode_); }

  /// Whether the hazard of such an event is integrated at this level.
  [[nodiscard]] bool integrated(Event kind) const {
    if (kind == Event::failure) return can_split(scenario_);
    return kind == Event::demotion && level_ > needed_ && scenario_.rates.demotion.has_hazard();
  }

  bool vetoes(Event kind) {
    if (stage_ != Stage::level || cluster_.hot_count() != level_ || !integrated(kind)) return false;
    // Each veto stands for a hazard of about 1, so after these all but 1e-13 of the weight has gone on to the next
    // level. A life with an upper limit would otherwise be vetoed there for ever.
    constexpr int kMostVetoes = 30;
    if (++vetoes_ == kMostVetoes) stop();
    return true;
  }

  void passed(double from, double to) {
    if (stage_ == Stage::idle) return;
    if (stage_ == Stage::warm_up) time_with_[cluster_.hot_count()] += to - from;
    if (counts()) {
      if (stage_ != Stage::outage && cluster_.hot_count() == level_) integrate(from, to);
      book(to - from, weight_);
    }
    if (stage_ == Stage::outage) findings_->outages().after_outage_time += weight_ * (to - from);
    tracker_.pass(to - from);
  }

  /// The time from the last event on.
  void book(double duration, double weight) {
    findings_->book(cluster_, tracker_, recorder_.time_in_periods(), duration, weight);
  }

  /// Hands on an entrance for each cause. In the base run its weight is the expected number of crossings. On a path it
  /// is the chance that this cause is the first to cross, and the path goes on with the chance that none does.
  void integrate(double from, double to) {
    for (std::size_t i = 0; i < kCauses.size(); ++i)
      integrated(kCauses[i]) ? risks_[i].measure(simulation_.timers(kCauses[i]), from, to) : risks_[i].clear();
    for (std::size_t i = 0; i < kCauses.size(); ++i) {
      const Risks& risks = risks_[i];
      if (risks.total() == 0) continue;
      const bool on_path = stage_ == Stage::level;
      const auto [node, time] = on_path ? risks.surely_first(random_) : risks.any(random_);
      if (on_path && risks_[1 - i].first_time(random_) < time) continue;
      const double weight = weight_ * (on_path ? -std::expm1(-risks.total()) : risks.total());
      if (on_path) book(time - from, weight);
      Entrance entrance{simulation_.pool_state(time), tracker_, kCauses[i], node};
      entrance.tracker.pass(time - from);
      if (kCauses[i] == Event::demotion) entrance.pools.demotion_elapsed = 0;
      hand_on(std::move(entrance), weight);
    }
    if (stage_ == Stage::base) return;
    weight_ *= std::exp(-risks_[0].total() - risks_[1].total());
  }

  void hand_on(Entrance entrance, double weight) {
    weight_crossing_ += weight;
    const double importance = importance_.of(entrance.pools, entrance.cause, level_ - needed_);
    entrances_.add(std::move(entrance), weight, importance);
  }

  void moved(int node, Event kind) {
    if (stage_ == Stage::idle) return;
    tracker_.moved(cluster_, node, kind, recorder_.time_in_periods());
    if (stage_ == Stage::outage && std::exchange(up_, cluster_.up()) && !up_) findings_->outages().outages += weight_;
    if (stage_ == Stage::base && !in_episode_ && cluster_.hot_count() < usual_) {
      in_episode_ = true;
      if (!integrated(kind)) hand_on({simulation_.pool_state(recorder_.now()), tracker_}, weight_);
    }
    out_of_events_ = recorder_.events_in_batch() > multiscale_of(replication_).most_events;
    review();
  }

  /// After any change: ends the path if that is due, and otherwise prepares for what may come.
  void review() {
    const int hot = cluster_.hot_count();
    const bool episode_over = hot >= usual_ && !tracker_.disturbed();
    if (stage_ == Stage::base && episode_over) in_episode_ = false;
    // An event with no hazard, such as a restart, has crossed. It may have passed several levels.
    const bool crossed = stage_ == Stage::level && hot < level_;
    if (crossed) hand_on({simulation_.pool_state(recorder_.now()), tracker_}, weight_);
    if (crossed || out_of_events_ || (stage_ > Stage::base && (episode_over || loses_roulette(hot)))) return stop();

    alarm_.cancel();
    if (const auto time = tracker_.time_to_settle())
      alarm_.set(simulation_.sleeper().in_seconds(*time), [this] { settle(); });
  }

  /// Russian roulette: most paths that climb well above their level end there, and the rest take their weight.
  bool loses_roulette(int hot) {
    for (; highest_ < hot && !tracker_.disturbed(); ++highest_) {
      if (random_.uniform() > roulette_) return true;
      weight_ /= roulette_;
    }
    return false;
  }

  void settle() {
    simulation_.sleeper().catch_up();
    if (stage_ == Stage::idle) return;
    Disturbance disturbance = tracker_.close();
    if (counts()) findings_->add(std::move(disturbance), weight_);
    review();
  }

  /// On paths, crossings can be vetoed and slow returns are stretched.
  void steer_timers(bool on) {
    for (const Event kind : kCauses) {
      const std::function<bool()> veto = [this, kind] { return vetoes(kind); };
      for (EventTimer& timer : simulation_.timers(kind)) timer.veto(on ? veto : nullptr);
    }
    for (const Event kind : importance_.slow_returns()) {
      const auto hazard = std::make_shared<const Hazard>(law_of(scenario_, kind));
      const Proposal stretched = [this, hazard](double elapsed, RandomStream& random) {
        return hazard->time_left(elapsed, stretched_hazard(stretched_++, random, weight_));
      };
      for (EventTimer& timer : simulation_.timers(kind)) timer.propose(on ? stretched : nullptr);
    }
  }

  Simulation& simulation_;
  RandomStream& random_;
  const Replication& replication_ = simulation_.replication();
  const Scenario& scenario_ = replication_.scenario;
  Recorder& recorder_ = simulation_.recorder();
  RunningCluster& cluster_ = simulation_.cluster();
  const Importance importance_{scenario_};
  const int needed_ = scenario_.cluster.needed();
  int usual_ = 0;
  std::vector<double> time_with_ = std::vector<double>(scenario_.cluster.nodes + 1);  ///< So many hot nodes.

  std::optional<FindingsRecorder> findings_;
  WeightedSample<Entrance> entrances_{multiscale_of(replication_).paths, random_};  ///< Of the next level.
  double weight_crossing_ = 0;                                                      ///< Their sum.
  double roulette_ = 1;                                                             ///< The chance to survive it.
  std::array<Risks, 2> risks_;
  bool out_of_events_ = false;

  // The path that is being followed.
  Stage stage_ = Stage::idle;
  int level_ = 0;
  double weight_ = 1;
  int vetoes_ = 0;
  int stretched_ = 0;
  int highest_ = 0;  ///< The most hot nodes for which it has survived the roulette.
  bool up_ = false;
  bool in_episode_ = false;
  DisturbanceTracker tracker_{replication_};
  Alarm alarm_;
  Doorbell ended_;
};

}  // namespace

std::optional<std::vector<PoolFindings>> split_pools(Simulation& simulation, RandomStream& random) {
  return Splitter(simulation, random).run();
}

}  // namespace pbftsim::sim
