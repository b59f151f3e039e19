// solve_batch, over a pool.
#include <cmath>
#include <variant>

#include "engine/batch/pool.hpp"

namespace pinmatch {
namespace engine {
namespace {

struct Coverings : std::vector<Covering> {
  Coverings split_off(std::size_t cut) {
    Coverings tail;
    const auto middle = begin() + static_cast<std::ptrdiff_t>(cut);
    tail.assign(std::make_move_iterator(middle), std::make_move_iterator(end()));
    erase(middle, end());
    return tail;
  }
};

// An instance that the options do not suit throws when its turn has come.
using Results = std::vector<std::variant<CoveringResult, InvalidInput>>;

void solve_item(const Coverings& coverings, std::size_t index, Results& results, const BatchSolver& solver) {
  try {
    CoveringResult result = solver.solve(coverings[index]);
    results.emplace_back(std::move(result));
  } catch (const InvalidInput& invalid) {
    results.emplace_back(invalid);
  }
}

class Stream {
 public:
  using Next = std::function<std::optional<Covering>()>;
  using Deliver = std::function<void(CoveringResult)>;

  // Results that wait for an earlier one may hold about so many bytes.
  Stream(const Next& next, const Deliver& deliver, const Options& options, double most_bytes)
      : next_(&next),
        deliver_(&deliver),
        options_(&options),
        most_bytes_(most_bytes),
        pool_(options, solve_item) {}

  // `total` is 0 if it is not known.
  void run(std::size_t total) {
    pool_.run(
        [&] {
          deliver_what_is_due();
          call_back(total);
          feed();
          return !has_ended_ || delivered_ < read_;
        },
        callback_interval);
  }

 private:
  static double bytes_of(const Results::value_type& outcome) {
    const CoveringResult* result = std::get_if<CoveringResult>(&outcome);
    if (result == nullptr) return 0;
    const std::size_t prices = result->certificate ? 3 * result->certificate->first.size() : 0;
    return static_cast<double>(2 * sizeof(outcome) + 4 * (result->prefix.size() + result->schedule.size()) +
                               8 * prices);
  }

  void deliver_what_is_due() {
    for (auto& done : pool_.collect()) {
      size_.learn(done.count, done.seconds);
      for (const auto& outcome : done.yield) waiting_bytes_ += bytes_of(outcome);
      waiting_.emplace(done.first, std::move(done.yield));
    }
    for (; !waiting_.empty() && waiting_.begin()->first == delivered_; waiting_.erase(waiting_.begin())) {
      for (auto& outcome : waiting_.begin()->second) {
        if (const InvalidInput* invalid = std::get_if<InvalidInput>(&outcome)) throw *invalid;
        waiting_bytes_ -= bytes_of(outcome);
        ++delivered_;
        (*deliver_)(std::get<CoveringResult>(std::move(outcome)));
      }
    }
  }

  void call_back(std::size_t total) {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_callback_) return;
    next_callback_ = now + callback_interval;
    if (options_->progress)
      options_->progress({"solving the batch",
                          total == 0 ? 0 : static_cast<double>(delivered_) / static_cast<double>(total),
                          {}});
    if (options_->cancel && options_->cancel()) {
      pool_.cancel();
      has_ended_ = true;
    }
  }

  void feed() {
    constexpr std::int64_t most_agents_in_job = 1 << 16;  // bounds the memory of the queue
    for (std::size_t queued = pool_.load().queued;
         !has_ended_ && queued < 2 * pool_.threads() && waiting_bytes_ < most_bytes_; ++queued) {
      Coverings coverings;
      for (std::int64_t agents = 0;
           !has_ended_ && coverings.size() < size_.items() && agents < most_agents_in_job;) {
        std::optional<Covering> covering = (*next_)();
        has_ended_ = !covering;
        if (covering) agents += coverings.emplace_back(std::move(*covering)).agents();
      }
      const std::uint64_t first = std::exchange(read_, read_ + coverings.size());
      if (!coverings.empty()) pool_.push({first, std::move(coverings)});
    }
  }

  const Next* next_;
  const Deliver* deliver_;
  const Options* options_;
  double most_bytes_;
  Pool<Coverings, Results> pool_;
  JobSize size_;
  std::map<std::uint64_t, Results> waiting_;
  double waiting_bytes_ = 0;
  std::uint64_t read_ = 0;
  std::uint64_t delivered_ = 0;
  bool has_ended_ = false;
  std::chrono::steady_clock::time_point next_callback_;
};

}  // namespace
}  // namespace engine

void solve_batch(const std::function<std::optional<Covering>()>& next,
                 const std::function<void(CoveringResult)>& deliver, const Options& options) {
  constexpr double most_waiting_bytes = 0x1p26;  // as docs/library.md promises
  engine::Stream(next, deliver, options, most_waiting_bytes).run(0);
}

std::vector<CoveringResult> solve_batch(const std::vector<Covering>& coverings, const Options& options) {
  std::vector<CoveringResult> results;
  results.reserve(coverings.size());
  auto unread = coverings.begin();
  const engine::Stream::Next next = [&] {
    return unread == coverings.end() ? std::nullopt : std::optional(*unread++);
  };
  const engine::Stream::Deliver deliver = [&](CoveringResult result) {
    results.push_back(std::move(result));
  };
  engine::Stream(next, deliver, options, HUGE_VAL).run(coverings.size());
  CoveringResult cancelled;
  cancelled.reason = "The call was cancelled.";
  results.resize(coverings.size(), cancelled);
  return results;
}

}  // namespace pinmatch
