// For each of some groups, the few edges with the least keys. A pass over a graph fills them, to choose a
// core.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "problems/wide.hpp"

namespace pinmatch::engine {

// Among equal costs, the first edges of all vertices would lead to the same few others.
inline double key_of(double reduced_cost, std::uint32_t edge) {
  const std::uint32_t hash = edge * 0x9e3779b1U;
  return reduced_cost + static_cast<double>((hash ^ hash >> 15U) * 0x85ebca6bU) * 0x1p-32;
}
inline double key_of(std::int64_t reduced_cost, std::uint32_t edge) {
  return key_of(static_cast<double>(reduced_cost), edge);
}
inline double key_of(problems::Wide reduced_cost, std::uint32_t edge) {
  return key_of(problems::to_double(reduced_cost), edge);
}

class Shortlists {
 public:
  Shortlists(std::size_t groups, std::size_t length)
      : length_(length), worst_(groups, length == 0 ? -HUGE_VAL : HUGE_VAL), entries_(groups * length) {}

  // Few edges come this far. Inlined, it would take the registers of the loop that the others pass through.
  [[gnu::noinline]] void offer(std::array<std::size_t, 2> groups, double key, std::uint32_t edge) {
    for (const std::size_t group : groups) offer(group, key, edge);
  }

  void offer(std::size_t group, double key, std::uint32_t edge) {
    if (key >= worst_[group]) return;
    Entry* const heap = &entries_[group * length_];
    std::size_t place = 0;
    for (std::size_t child = 1; child < length_; child = 2 * child + 1) {
      child += child + 1 < length_ && heap[child + 1].key > heap[child].key ? 1 : 0;
      if (heap[child].key <= key) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = {key, edge};
    worst_[group] = heap[0].key;
  }

  // By group: the key that an edge has to beat.
  std::span<const double> worst() const { return worst_; }

  std::vector<std::uint32_t> edges() const {
    std::vector<std::uint32_t> all;
    for (const Entry& entry : entries_) {
      if (entry.key != HUGE_VAL) all.push_back(entry.edge);
    }
    return all;
  }

 private:
  struct Entry {
    double key = HUGE_VAL;
    std::uint32_t edge = 0;
  };

  std::size_t length_;
  std::vector<double> worst_;
  std::vector<Entry> entries_;  // a heap for each group, with the worst on top
};

}  // namespace pinmatch::engine
