// For each of some groups, the few edges with the least keys. A pass over a graph fills them, to choose a
// core.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/tie_keys.hpp"

namespace pinmatch::engine {

class Shortlists {
 public:
  Shortlists(std::size_t groups, std::size_t length)
      : length_(length), worst_(groups, (length == 0 ? -1 : 1) * HUGE_VAL), entries_(groups * length) {}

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

  std::size_t length() const { return length_; }

  // By group: the key that an edge has to beat.
  std::span<const double> worst() const { return worst_; }

  // The median, over some groups, of how far a list's keys lie apart.
  double typical_spread() const {
    std::vector<double> spreads{0};
    for (std::size_t group = 0; group < worst_.size() && length_ > 0; group += worst_.size() / 64 + 1) {
      const auto [least, most] =
          std::ranges::minmax(std::span(entries_).subspan(group * length_, length_), {}, &Entry::key);
      if (most.key != HUGE_VAL) spreads.push_back(most.key - least.key);
    }
    const auto middle = spreads.begin() + std::ssize(spreads) / 2;
    std::ranges::nth_element(spreads, middle);
    return *middle;
  }

  std::vector<std::uint32_t> edges() const {
    std::vector<std::uint32_t> all;
    all.reserve(entries_.size());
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
