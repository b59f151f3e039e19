// The reorder buffer: finished jobs that wait for an earlier one. Consecutive ones are joined into stretches,
// and the text of a stretch goes to temporary files as a linked list. So the memory grows only with the
// number of jobs that are still running, and a slow item costs none of the other threads' time.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "engine/batch/spill_files.hpp"

namespace pinmatch::engine {

class ReorderBuffer {
 public:
  // Each process that feeds it adds to the text that is kept in memory.
  explicit ReorderBuffer(int processes = 1);

  // The text of so many items from `first` on.
  void add(std::uint64_t first, std::uint64_t count, std::string text);

  // Passes on, in order, some of what is due, and returns whether more is. It never cuts the text of one
  // add().
  bool release(const std::function<void(std::string_view)>& write);

  // The number of items that have been passed on.
  std::uint64_t released() const { return released_; }

  // If not, no new work should begin until the result that is due has come.
  bool has_room() const;

 private:
  static constexpr std::uint64_t nowhere = ~std::uint64_t{0};

  // Its text is that of its chunks in the files, and then `text`.
  struct Stretch {
    std::uint64_t count;
    std::string text;
    std::uint64_t first_chunk = nowhere;
    std::uint64_t last_chunk = nowhere;
  };
  using Stretches = std::map<std::uint64_t, Stretch>;

  void link(Stretch& stretch, std::uint64_t first_chunk, std::uint64_t last_chunk);
  bool spill(Stretch& stretch);
  bool join_with_next(Stretches::iterator stretch);

  std::size_t bytes_before_spilling_;
  Stretches stretches_;
  std::uint64_t released_ = 0;
  std::size_t bytes_held_ = 0;
  SpillFiles files_;
};

}  // namespace pinmatch::engine
