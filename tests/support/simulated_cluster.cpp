#include "support/simulated_cluster.hpp"

#include <cmath>
#include <cstring>
#include <deque>
#include <memory>
#include <queue>

#include "engine/batch/coordinator.hpp"
#include "engine/batch/worker_rank.hpp"
#include "engine/runtime/random.hpp"

namespace pinmatch::test {
namespace {

using engine::Communicator;
using engine::Items;
using Clock = std::chrono::steady_clock;

// The model, in seconds.
constexpr double latency = 20e-6;
constexpr double per_message = 5e-6;  // these four are the coordinator's own time
constexpr double per_byte_sent = 0.2e-9;
constexpr double per_line_read = 50e-9;
constexpr double per_byte_written = 0.5e-9;
constexpr std::size_t line_bytes = 40;
constexpr std::size_t result_bytes = 150;
constexpr std::size_t room_bytes = std::size_t{1} << 25U;  // as in a Pool
constexpr std::uint64_t slow_item = 1000;
constexpr double tick = std::chrono::duration<double>(engine::message_pause).count();

// The threads of one rank. Like a Pool, they give back the rest of a job that runs long.
class SimulatedThreads final : public engine::SweepQueue {
 public:
  explicit SimulatedThreads(const SimulatedCluster& cluster) : cluster_(&cluster) {}

  std::size_t threads() const override { return static_cast<std::size_t>(cluster_->threads); }
  std::vector<JobResult> collect() override { return std::exchange(results_, {}); }
  Load load() override {
    const std::size_t bytes = queued_items_ * line_bytes;
    return {queue_.size(), queued_items_, running_.size(), room_bytes - std::min(room_bytes, bytes)};
  }

  void push(Job job) override {
    enqueue(std::move(job));
    start_jobs(now_);
  }

  std::optional<Job> take_back() override {
    if (queue_.empty()) return std::nullopt;
    auto node = queue_.extract(queue_.begin());
    queued_items_ -= node.mapped().size();
    return Job{node.key(), std::move(node.mapped())};
  }

  void run_until(double now) {
    for (now_ = now; !running_.empty() && running_.top().end <= now;) {
      const Running done = running_.top();
      running_.pop();
      std::string text(done.count * result_bytes, ' ');
      for (std::uint64_t index = 0, item = done.first; index < done.count; ++index, ++item)
        std::memcpy(&text[index * result_bytes], &item, sizeof item);
      results_.push_back({done.first, done.count, done.seconds, {std::move(text), {}}});
      start_jobs(done.end);
    }
  }

  double busy_seconds() const { return busy_seconds_; }

 private:
  struct Running {
    double end;
    double seconds;
    std::uint64_t first;
    std::size_t count;

    bool operator<(const Running& other) const { return end > other.end; }
  };

  double seconds_of(std::uint64_t item) const {
    if (item == slow_item && cluster_->slow_item_seconds > 0) return cluster_->slow_item_seconds;
    return -cluster_->item_seconds * std::log(engine::Random(item).fraction());
  }

  void enqueue(Job job) {
    queued_items_ += job.items.size();
    queue_.emplace(job.first, std::move(job.items));
  }

  void start_jobs(double now) {
    constexpr double long_job = 0.01;
    while (running_.size() < threads() && !queue_.empty()) {
      Job job = take_back().value();
      Running begun{now, 0, job.first, 0};
      while (begun.count < job.items.size() && begun.seconds < long_job)
        begun.seconds += seconds_of(job.first + begun.count++);
      if (begun.count < job.items.size())
        enqueue({job.first + begun.count, job.items.split_off(begun.count)});
      begun.end += begun.seconds;
      busy_seconds_ += std::max(0.0, std::min(begun.end, cluster_->seconds) - now);
      running_.push(begun);
    }
  }

  const SimulatedCluster* cluster_;
  std::map<std::uint64_t, Items> queue_;
  std::size_t queued_items_ = 0;
  std::priority_queue<Running> running_;
  std::vector<JobResult> results_;
  double now_ = 0;
  double busy_seconds_ = 0;
};

// The coordinator drives it: whenever that uses the network, the other ranks first catch up with its clock.
class Simulation final : public engine::ItemStream {
 public:
  explicit Simulation(const SimulatedCluster& cluster) : cluster_(cluster) {
    for (int rank = 0; rank < cluster.ranks; ++rank) nodes_.emplace_back(*this, rank);
    for (Node& node : nodes_) node.worker.emplace(node.threads, node);
  }

  std::optional<Items::Item> next(bool /*may_wait*/) override {
    now_ += per_line_read;
    return Items::Item{0, line_};
  }
  bool has_ended() const override { return false; }
  std::optional<double> fraction(const engine::Tally& /*done*/) const override { return std::nullopt; }

  SimulatedSweep run() {
    SimulatedSweep sweep{0, 0, 0, true};
    const engine::Sink sink = [&](std::string_view text) {
      now_ += per_byte_written * static_cast<double>(text.size());
      for (; !text.empty(); text.remove_prefix(result_bytes), ++sweep.items_written)
        sweep.is_in_order = sweep.is_in_order &&
                            std::memcmp(text.data(), &sweep.items_written, sizeof sweep.items_written) == 0;
    };
    Options options;
    options.cancel = [&] { return now_ > cluster_.seconds; };
    engine::Coordinator coordinator(options, nodes_.front().threads, &nodes_.front(), *this, sink);
    for (; coordinator.step(); catch_up()) now_ += tick;
    for (const Node& node : nodes_)
      sweep.busy_share += node.threads.busy_seconds() / cluster_.seconds / cluster_.ranks / cluster_.threads;
    sweep.messages_per_second = messages_ / cluster_.seconds;
    return sweep;
  }

 private:
  struct Node final : Communicator {
    Node(Simulation& its_simulation, int its_rank)
        : simulation(&its_simulation), number(its_rank), threads(its_simulation.cluster_) {}

    int rank() const override { return number; }
    int size() const override { return simulation->cluster_.ranks; }
    void broadcast(std::string& /*bytes*/) override { abort(1); }
    void sum(std::uint64_t* /*values*/, std::size_t /*count*/) override { abort(1); }
    [[noreturn]] void abort(int /*status*/) override { std::abort(); }

    void send(int receiver, Tag tag, std::string bytes) override {
      if (number == 0) simulation->pay_for(bytes);
      simulation->nodes_[static_cast<std::size_t>(receiver)].inbox.emplace_back(
          now() + latency, Message{number, tag, std::move(bytes)});
    }

    std::optional<Message> receive() override {
      if (number == 0) simulation->catch_up();
      if (inbox.empty() || inbox.front().first > now()) return std::nullopt;
      Message message = std::move(inbox.front().second);
      inbox.pop_front();
      if (number == 0) simulation->pay_for(message.bytes);
      return message;
    }

    double now() const { return number == 0 ? simulation->now_ : simulation->ranks_now_; }

    Simulation* simulation;
    int number;
    SimulatedThreads threads;
    std::optional<engine::WorkerRank> worker;
    std::deque<std::pair<double, Message>> inbox;  // each with the time of its arrival
  };

  void pay_for(const std::string& message) {
    ++messages_;
    now_ += per_message + per_byte_sent * static_cast<double>(message.size());
    catch_up();
  }

  void catch_up() {
    while (ranks_now_ + tick <= now_) {
      ranks_now_ += tick;
      const Clock::time_point time(
          std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(ranks_now_)));
      for (Node& node : nodes_) {
        node.threads.run_until(ranks_now_);
        if (node.number != 0) node.worker->step(time);
      }
    }
  }

  SimulatedCluster cluster_;
  std::deque<Node> nodes_;
  std::string line_ = std::string(line_bytes, '1');
  double now_ = 0;  // for the coordinator
  double ranks_now_ = 0;
  double messages_ = 0;
};

}  // namespace

SimulatedSweep simulate(const SimulatedCluster& cluster) { return Simulation(cluster).run(); }

}  // namespace pinmatch::test
