// The coordinator and the workers of a sweep, with threads in the place of processes.
#include "engine/batch/sweep.hpp"
#include "support/simulated_cluster.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

namespace pinmatch::test {
namespace {

using engine::Communicator;
using engine::Items;

struct Mailboxes {
  std::mutex mutex;
  std::vector<std::deque<Communicator::Message>> of_rank;
};

// A sweep uses only the messages.
class ThreadCommunicator : public Communicator {
 public:
  ThreadCommunicator(Mailboxes& mailboxes, int rank) : mailboxes_(&mailboxes), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(mailboxes_->of_rank.size()); }
  void broadcast(std::string&) override { abort(1); }
  void sum(std::uint64_t*, std::size_t) override { abort(1); }
  [[noreturn]] void abort(int) override { std::abort(); }

  void send(int receiver, Tag tag, std::string bytes) override {
    const std::lock_guard lock(mailboxes_->mutex);
    mailboxes_->of_rank[static_cast<std::size_t>(receiver)].push_back({rank_, tag, std::move(bytes)});
  }

  std::optional<Message> receive() override {
    const std::lock_guard lock(mailboxes_->mutex);
    std::deque<Message>& own = mailboxes_->of_rank[static_cast<std::size_t>(rank_)];
    if (own.empty()) return std::nullopt;
    Message message = std::move(own.front());
    own.pop_front();
    return message;
  }

 private:
  Mailboxes* mailboxes_;
  int rank_;
};

class CountedItems : public engine::ItemStream {
 public:
  explicit CountedItems(std::uint64_t count) : count_(count) {}

  std::optional<Items::Item> next(bool) override {
    return has_ended() ? std::nullopt : std::optional(Items::Item{given_++, "item"});
  }
  bool has_ended() const override { return given_ == count_; }
  std::optional<double> fraction(const engine::Tally& /*done*/) const override { return std::nullopt; }

 private:
  std::uint64_t count_;
  std::uint64_t given_ = 0;
};

// The coordinator's own thread is held up until a worker has begun the slow item, and that worker's only
// thread until all other items are done. So the worker has to give back the jobs that it holds.
TEST(Sweep, RanksKeepTheOrderAndGiveBackWhatWaitsBehindASlowItem) {
  constexpr std::uint64_t items = 3000;
  constexpr int ranks = 3;
  constexpr int slow_turn = 200;  // among the workers' items: by then they ask for jobs ahead of need
  std::atomic<int> turns = 0;
  std::atomic<std::uint64_t> done = 0;
  const auto work_of = [&](int rank) -> engine::Work {
    return [&, rank](Items::Item item, engine::Yield& yield, const engine::BatchSolver& solver) {
      const bool is_slow = rank != 0 && ++turns == slow_turn;
      while ((rank == 0 && turns < slow_turn) || (is_slow && done < items - 1)) {
        solver.options.cancel();
        std::this_thread::yield();
      }
      yield.text.append(item.bytes).append(std::to_string(item.number));
      yield.tally.count(solver.solve(Covering({1, 3})).answer);
      ++done;
    };
  };
  Options options;
  options.threads = 1;
  Mailboxes mailboxes;
  mailboxes.of_rank.resize(ranks);
  std::vector<std::jthread> workers;
  for (int rank = 1; rank < ranks; ++rank) {
    workers.emplace_back([&, rank] {
      ThreadCommunicator communicator(mailboxes, rank);
      engine::work_in_sweep(options, communicator, work_of(rank));
    });
  }
  ThreadCommunicator communicator(mailboxes, 0);
  CountedItems stream(items);
  std::string written;
  const engine::Tally tally = engine::coordinate_sweep(options, &communicator, stream, work_of(0),
                                                       [&](std::string_view text) { written += text; });
  std::string expected;
  for (std::uint64_t number = 0; number < items; ++number) expected += "item" + std::to_string(number);
  EXPECT_TRUE(written == expected);
  EXPECT_EQ(tally.yes, items);
}

TEST(Simulation, OneCoordinatorKeepsAThousandRanksBusy) {
  const SimulatedSweep sweep = simulate({.ranks = 1000, .threads = 64, .item_seconds = 1, .seconds = 4});
  EXPECT_GE(sweep.busy_share, 0.9);
  EXPECT_TRUE(sweep.is_in_order);
  EXPECT_LT(sweep.messages_per_second, 64'000);  // fewer than one for each item
}

// Over half a million items finish while it runs.
TEST(Simulation, AnItemOfTenMinutesIdlesNoOtherCore) {
  const SimulatedSweep sweep =
      simulate({.ranks = 16, .threads = 64, .item_seconds = 1, .seconds = 620, .slow_item_seconds = 600});
  EXPECT_GE(sweep.busy_share, 0.9);
  EXPECT_TRUE(sweep.is_in_order);
  EXPECT_GT(sweep.items_written, 500'000U);
}

}  // namespace
}  // namespace pinmatch::test
