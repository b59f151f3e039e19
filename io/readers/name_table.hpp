// Numbers names in the order of their first appearance. With millions of names nearly every lookup misses the
// cache, so each waits in a queue while its memory is fetched and the reader goes on.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/readers/source.hpp"
#include "problems/huge_pages.hpp"

namespace pinmatch::io {

// The names themselves, which is all that has to outlive the reading.
class NameList {
 public:
  std::int64_t size() const { return std::ssize(starts_) - 1; }
  std::string_view operator[](std::int64_t number) const {
    const auto index = static_cast<std::size_t>(number);
    return std::string_view(texts_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }

  void add(std::string_view name) {
    problems::grow_in_huge_pages(texts_, name.size());
    problems::grow_in_huge_pages(starts_);
    starts_.push_back(texts_.append(name).size());
  }

  // The number may be size().
  void prefetch_place(std::int32_t number) const {
    __builtin_prefetch(&starts_[static_cast<std::size_t>(number)]);
  }
  void prefetch_text(std::int32_t number) const {
    const std::size_t start = starts_[static_cast<std::size_t>(number)];
    __builtin_prefetch(&texts_[start]);
    __builtin_prefetch(&texts_[std::min(start + 16, texts_.size())]);
  }

 private:
  std::string texts_;
  std::vector<std::size_t> starts_{0};
};

class NameTable {
 public:
  // Its number is added to the numbers by the next flush() at the latest. `line` is where the file has it.
  void add(std::string_view name, std::int64_t line);
  void flush();
  void expect(std::size_t additions) { problems::reserve_in_huge_pages(numbers_, additions); }

  std::vector<std::int32_t> take_numbers() { return std::move(numbers_); }
  const NameList& names() const { return names_; }
  NameList take_names() { return std::move(names_); }

  // These need a flush() first.
  bool contains(std::string_view name) const;

  // Warns of names that differ only as one name might when it is typed twice.
  void warn_of_look_alikes(const Remarks& remarks) const;

 private:
  // The key holds a short name itself, and the hash of a longer one. It is 0 in a free slot.
  struct Slot {
    std::uint64_t key = 0;
    std::int32_t number = 0;
  };

  struct Waiting {
    std::uint64_t key = 0;
    std::int64_t line = 0;
    std::string long_name;  // if the key does not hold it
    std::int32_t likely_number = 0;
  };

  std::size_t home_of(std::uint64_t key) const;
  std::size_t slot_of(std::uint64_t key, std::string_view name) const;
  void make_room(std::size_t names);
  void look_up_oldest();

  NameList names_;
  std::vector<std::int64_t> lines_;  // of each name's first appearance
  std::vector<Slot> slots_;          // a power of two, and at most half full
  std::vector<std::int32_t> numbers_;
  // Tuning: reading a third of so many rows takes longer than a miss. The time to read millions of named
  // edges shows the effect.
  std::array<Waiting, 32> queue_;
  std::size_t added_ = 0;
};

}  // namespace pinmatch::io
