// States that a search has shown to be hopeless. Whole keys are stored, so a hit is never a false one. Once
// the table may grow no more, new states push out old ones, which costs time and no correctness.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/run.hpp"

namespace pinmatch::engine {

class DeadEnds {
 public:
  using Key = std::span<const std::uint64_t>;  // not all zero

  DeadEnds(std::size_t words, Run& run) : words_(words), run_(&run) {}

  bool contains(Key key) const;
  void insert(Key key);

 private:
  static constexpr std::size_t bucket_size = 4;

  std::size_t bucket_of(Key key) const;
  void store(Key key);
  void grow();

  std::size_t words_;
  Run* run_;
  std::optional<Run::Reservation> reservation_;
  std::vector<std::uint64_t> keys_;  // in each bucket, the newest first
  std::size_t buckets_ = 0;
  std::size_t insertions_ = 0;
};

}  // namespace pinmatch::engine
