// The state machine under an adversary, without SimGrid.
#include "sim/pbft/replica.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "sim/random/random.hpp"

namespace pbftsim::sim::pbft {
namespace {

/// One seeded schedule. A faulty seat is held by twins: two correct replicas with different blocks, each of which
/// talks to one side of the others. They equivocate, forget and collude, but can forge no certificate (Bano et al.,
/// "Twins: BFT Systems Made Robust"). They also send votes and views that no correct replica would.
class Adversary {
 public:
  Adversary(std::uint64_t seed, int quorum_shortfall) : random_({seed, 0, 0, 0}) {
    const int size = 4 + below(7);
    const int byzantine = (size - 1) / 3;
    committee_ = {size, byzantine, quorum_of(size, byzantine) - quorum_shortfall, below(size), below(6) == 0};
    std::set<Seat> faulty;
    const int liars = below(3) > 0 ? byzantine : below(byzantine + 1);
    if (liars > 0 && below(2) == 0) faulty.insert(committee_.first);
    while (std::ssize(faulty) < liars) faulty.insert(below(size));
    int may_crash = size - liars - quorum_of(size, byzantine);
    for (Seat seat = 0; seat < size; ++seat) {
      const bool honest = !faulty.contains(seat);
      for (int twin = 0; twin < (honest ? 1 : 2); ++twin) {
        const double crash = honest && below(2) == 0 && may_crash-- > 0 ? calm_ * random_.uniform() : HUGE_VAL;
        players_.push_back(
            {seat, Replica(committee_, seat, 1 + players_.size()), honest, honest ? below(2) : twin, crash});
      }
    }
  }

  void run() {
    for (std::size_t i = 0; i < players_.size(); ++i) agenda_.emplace(delay(false), Item{i, std::nullopt, -1});
    for (int steps = 0; !agenda_.empty() && !all_decided() && steps < 1'000'000; ++steps) {
      auto node = agenda_.extract(agenda_.begin());
      now_ = node.key();
      step(node.mapped());
    }
  }

  /// Those of replicas that crashed afterwards too.
  [[nodiscard]] std::set<Block> honest_decisions() const {
    std::set<Block> blocks;
    for (const Player& player : players_) {
      if (player.honest && player.replica.decision()) blocks.insert(player.replica.decision()->block);
    }
    return blocks;
  }

  [[nodiscard]] bool all_decided() const {
    return std::ranges::all_of(players_,
                               [](const Player& p) { return !p.honest || p.crash < HUGE_VAL || p.replica.decision(); });
  }

  [[nodiscard]] bool changed_view() const { return changed_view_; }

 private:
  struct Player {
    Seat seat;
    Replica replica;
    bool honest;
    int side;
    double crash;
  };
  struct Item {
    std::size_t player;
    std::optional<Message> message;
    int timer;  ///< Without a message: the view that timed out, or -1 to start.
  };

  int below(int count) { return static_cast<int>(random_.uniform() * count); }

  /// The timeout is 1. Until the network calms down, a message may take many times that.
  double delay(bool across) {
    const double prompt = 0.1 * random_.uniform();
    if (now_ >= calm_ || random_.uniform() > (across ? cut_ : 0.15)) return prompt;
    return prompt + (calm_ - now_) * random_.uniform();
  }

  void step(const Item& item) {
    Player& player = players_[item.player];
    if (now_ >= player.crash) return;
    const std::optional<int> timer = player.replica.timer();
    std::vector<Letter> letters;
    if (item.message) player.replica.receive(*item.message, letters);
    if (!item.message && item.timer < 0) player.replica.start(letters);
    if (!item.message && item.timer == timer) player.replica.time_out(letters);
    if (const auto now_timed = player.replica.timer(); now_timed && now_timed != timer) {
      agenda_.emplace(now_ + std::exp2(*now_timed), Item{item.player, std::nullopt, *now_timed});
    }
    for (const Letter& letter : letters) send(player, letter);
    if (!player.honest && now_ < calm_ && below(10) == 0) player.side = 1 - player.side;
  }

  void send(const Player& from, const Letter& letter) {
    changed_view_ = changed_view_ || (from.honest && letter.message.kind == Message::Kind::new_view);
    for (std::size_t i = 0; i < players_.size(); ++i) {
      const Player& to = players_[i];
      if (to.seat == from.seat || (letter.to != kEveryone && letter.to != to.seat)) continue;
      if (from.side != to.side && !(from.honest && to.honest)) continue;
      agenda_.emplace(now_ + delay(from.side != to.side), Item{i, letter.message, 0});
      if (!from.honest && letter.message.kind != Message::Kind::decided && below(3) == 0) {
        agenda_.emplace(now_ + delay(false), Item{i, twisted(letter.message), 0});
      }
    }
  }

  Message twisted(Message message) {
    message.block = 1 + below(static_cast<int>(players_.size()));
    message.prepared_view = -1;
    if (message.kind == Message::Kind::new_view && below(2) == 0) message.kind = Message::Kind::pre_prepare;
    message.view += below(3) / 2;
    return message;
  }

  RandomStream random_;
  double calm_ = 30 * random_.uniform();
  double cut_ = random_.uniform();
  Committee committee_{};
  std::vector<Player> players_;
  std::multimap<double, Item> agenda_;
  double now_ = 0;
  bool changed_view_ = false;
};

TEST(Replica, HonestOnesNeverDifferAndAlwaysCommit) {
  int view_changes = 0;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    Adversary schedule(seed, 0);
    schedule.run();
    ASSERT_EQ(schedule.honest_decisions().size(), 1) << "seed " << seed;
    ASSERT_TRUE(schedule.all_decided()) << "seed " << seed;
    view_changes += schedule.changed_view() ? 1 : 0;
  }
  EXPECT_GT(view_changes, 1000) << "the schedules are too kind";
}

TEST(Replica, WithAQuorumOneLowerTheSameSchedulesFindAFork) {
  bool forked = false;
  for (std::uint64_t seed = 0; seed < 4000 && !forked; ++seed) {
    Adversary schedule(seed, 1);
    schedule.run();
    forked = schedule.honest_decisions().size() > 1;
  }
  EXPECT_TRUE(forked);
}

TEST(Replica, RefusesANewViewThatDropsAPreparedBlock) {
  const auto answers = [](Block block, std::vector<Request> requests) {
    Replica replica({4, 1, 3, 0}, 2, 0);
    std::vector<Letter> letters;
    replica.receive(
        {Message::Kind::new_view, 1, 1, block, -1, std::make_shared<std::vector<Request>>(std::move(requests))},
        letters);
    return !letters.empty();
  };
  EXPECT_TRUE(answers(7, {{0, 1}, {1, 1}, {3, 1, 0, 7}}));
  EXPECT_FALSE(answers(8, {{0, 1}, {1, 1}, {3, 1, 0, 7}}));
  EXPECT_FALSE(answers(8, {{0, 1}, {1, 1}, {1, 1}}));
}

TEST(Replica, CommitsOnlyOnceItIsPrepared) {
  Replica replica({4, 1, 3, 0}, 3, 0);
  std::vector<Letter> letters;
  for (const Seat from : {0, 1, 2}) replica.receive({Message::Kind::commit, from, 0, 7}, letters);
  replica.receive({Message::Kind::pre_prepare, 0, 0, 7}, letters);
  EXPECT_FALSE(replica.decision());
  replica.receive({Message::Kind::prepare, 1, 0, 7}, letters);
  EXPECT_EQ(replica.decision().value().block, 7);
}

TEST(Quorum, IsThatOfSmartBft) {
  EXPECT_EQ(quorum_of(10, 3), 7);
  EXPECT_EQ(quorum_of(12, 3), 8);
  EXPECT_EQ(quorum_of(15, 4), 10);
  EXPECT_EQ(quorum_of(8, 3), 7);  // Fewer replicas than 3f + 1 need no fewer votes.
}

}  // namespace
}  // namespace pbftsim::sim::pbft
