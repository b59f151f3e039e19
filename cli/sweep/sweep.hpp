// A sweep works through a stream of items on all threads and processes, and writes their text in the stream's
// order. `batch`, `census` and `generate` are sweeps.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/output/destination.hpp"
#include "engine/batch/pool.hpp"

namespace pinmatch::cli {

// Each is a number and some bytes, whose meaning is the command's.
class Items {
 public:
  struct Item {
    std::uint64_t number;
    std::string_view bytes;
  };

  std::size_t size() const { return starts_.size(); }
  Item operator[](std::size_t index) const;
  void add(Item item);
  Items split_off(std::size_t cut);

  const std::string& packed() const { return packed_; }
  static Items unpack(std::string_view packed);

 private:
  std::string packed_;
  std::vector<std::size_t> starts_;
};

struct Tally {
  std::uint64_t yes = 0;
  std::uint64_t no = 0;
  std::uint64_t unknown = 0;
  std::uint64_t errors = 0;
  std::uint64_t unproved = 0;  // of the answers "no"

  void count(Answer answer) { ++(answer == Answer::yes ? yes : answer == Answer::no ? no : unknown); }
  void add(const Tally& other);
  std::uint64_t total() const { return yes + no + unknown + errors; }
  ExitStatus status() const { return errors > 0 ? bad_input : unknown > 0 ? not_answered : answered; }
};

struct Yield {
  Output output;
  Tally tally;
};

using SweepPool = engine::Pool<Items, Yield>;

// The items, which only the leader reads.
class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  // The next item, valid until the next call. Nothing at the end, or if none is there yet; it `may_wait` a
  // moment.
  virtual std::optional<Items::Item> next(bool may_wait) = 0;
  virtual bool has_ended() const = 0;

  // Of the stream, that next() has given. Nothing if it is not known.
  virtual std::optional<double> fraction() const = 0;
};

// It is called on many threads, and in every process.
using Work = std::function<void(Items::Item, Yield&, const engine::BatchSolver&)>;

// `destination` may be null if the work writes no text.
Tally lead_sweep(const Arguments& arguments, Stream& stream, const Work& work, Destination* destination);
ExitStatus follow_sweep(const Arguments& arguments, const Work& work);

}  // namespace pinmatch::cli
