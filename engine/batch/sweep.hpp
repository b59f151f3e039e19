// A sweep works through a stream of items on all threads and ranks, and passes on their text in the stream's
// order. A census is a sweep, and so are the program's `batch` and `generate`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "engine/batch/items.hpp"
#include "engine/batch/pool.hpp"
#include "engine/runtime/communicator.hpp"

namespace pinmatch::engine {

struct Tally {
  std::uint64_t yes = 0;
  std::uint64_t no = 0;
  std::uint64_t unknown = 0;
  std::uint64_t errors = 0;
  std::uint64_t unproved = 0;    // of the answers "no"
  std::uint64_t randomized = 0;  // of any answers: those for which determinants were taken

  void count(Answer answer) { ++(answer == Answer::yes ? yes : answer == Answer::no ? no : unknown); }
  void add(const Tally& other) {
    *this = {yes + other.yes,           no + other.no,
             unknown + other.unknown,   errors + other.errors,
             unproved + other.unproved, randomized + other.randomized};
  }
  std::uint64_t total() const { return yes + no + unknown + errors; }
};

// What some consecutive items have given.
struct Yield {
  std::string text;
  Tally tally;
};

// The items, which only the coordinator reads.
class ItemStream {
 public:
  ItemStream() = default;
  ItemStream(const ItemStream&) = delete;
  ItemStream& operator=(const ItemStream&) = delete;
  virtual ~ItemStream() = default;

  // The next item, valid until the next call. Nothing at the end, or if none is there yet; it `may_wait` a
  // moment if all earlier items are done.
  virtual std::optional<Items::Item> next(bool may_wait) = 0;
  virtual bool has_ended() const = 0;

  // How far the sweep has come, by what next() has given or by what is done. Nothing if it is not known.
  virtual std::optional<double> fraction(const Tally& done) const = 0;
};

// It is called on many threads, and on every rank.
using Work = std::function<void(Items::Item, Yield&, const BatchSolver&)>;

// It gets the text in order, on the calling thread. It may be empty if the work writes none.
using Sink = std::function<void(std::string_view)>;

// On rank 0, or with a null communicator on the only process. The options' callbacks are for the whole sweep,
// and the progress has a negative fraction if the stream's length is not known. If the stream throws
// InvalidInput, that is rethrown once the items before it are done.
Tally coordinate_sweep(const Options& options, Communicator* communicator, ItemStream& stream,
                       const Work& work, const Sink& sink);

// On every other rank.
void work_in_sweep(const Options& options, Communicator& communicator, const Work& work);

}  // namespace pinmatch::engine
