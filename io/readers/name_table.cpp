#include "io/readers/name_table.hpp"

#include <fmt/core.h>

#include <endian.h>
#include <bit>
#include <cstring>
#include <functional>

#include "io/base/words.hpp"
#include "io/readers/look_alikes.hpp"

namespace pinmatch::io {
namespace {

// A short name's key has its length plus one in the top byte. A hash has all bits of that byte set.
constexpr std::size_t longest_in_key = 7;
constexpr std::uint64_t hashed = std::uint64_t{0xff} << 56U;

std::uint64_t key_of(std::string_view name) {
  if (name.size() > longest_in_key) return std::hash<std::string_view>()(name) | hashed;
  std::uint64_t key = std::uint64_t{name.size() + 1} << 56U;
  if (name.empty()) return key;
  // The pieces overlap, which saves a loop of unpredictable length.
  const auto piece = [&](std::size_t at) {
    std::uint32_t bytes = 0;
    std::memcpy(&bytes, name.data() + at, sizeof bytes);
    return std::uint64_t{le32toh(bytes)} << 8 * at;
  };
  const auto byte = [&](std::size_t at) {
    return std::uint64_t{static_cast<unsigned char>(name[at])} << 8 * at;
  };
  return key | (name.size() >= 4 ? piece(0) | piece(name.size() - 4)
                                 : byte(0) | byte(name.size() / 2) | byte(name.size() - 1));
}

std::string name_in(std::uint64_t key) {
  std::string name((key >> 56U) - 1, '\0');
  for (std::size_t i = 0; i < name.size(); ++i) name[i] = static_cast<char>(key >> 8 * i);
  return name;
}

}  // namespace

std::size_t NameTable::home_of(std::uint64_t key) const {
  key = (key ^ key >> 29U) * 0x9e3779b97f4a7c15;
  return (key ^ key >> 32U) * 0xbf58476d1ce4e5b9 >> (std::countl_zero(slots_.size()) + 1);
}

// The name's slot, or the free one where it belongs.
std::size_t NameTable::slot_of(std::uint64_t key, std::string_view name) const {
  for (std::size_t index = home_of(key);; index = (index + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[index];
    if (slot.key == 0 || (slot.key == key && (key < hashed || names_[slot.number] == name))) return index;
  }
}

void NameTable::make_room(std::size_t names) {
  if (2 * names <= slots_.size()) return;
  const std::vector<Slot> old = std::exchange(slots_, {});
  problems::reserve_in_huge_pages(slots_, std::bit_ceil(2 * names));
  slots_.resize(std::bit_ceil(2 * names));
  // A home is the top bits of a hash, so this goes through both tables in order.
  for (const Slot& slot : old) {
    if (slot.key == 0) continue;
    std::size_t index = home_of(slot.key);
    while (slots_[index].key != 0) index = (index + 1) & (slots_.size() - 1);
    slots_[index] = slot;
  }
}

void NameTable::add(std::string_view name, std::int64_t line) {
  make_room(lines_.size() + queue_.size() + 1);
  if (added_ - numbers_.size() == queue_.size()) look_up_oldest();
  Waiting& waiting = queue_[added_++ % queue_.size()];
  waiting.key = key_of(name);
  waiting.line = line;
  if (waiting.key >= hashed) waiting.long_name = name;
  __builtin_prefetch(&slots_[home_of(waiting.key)]);
  // By now the slot of an earlier name has arrived, and so has the place of a still earlier one's text.
  const auto earlier = [&](std::size_t thirds) -> Waiting& {
    return queue_[(added_ - thirds * queue_.size() / 3) % queue_.size()];
  };
  if (Waiting& second = earlier(1); second.key >= hashed) {
    std::size_t index = home_of(second.key);
    while (slots_[index].key != 0 && slots_[index].key != second.key)
      index = (index + 1) & (slots_.size() - 1);
    second.likely_number = slots_[index].number;
    names_.prefetch_place(second.likely_number);
  }
  if (const Waiting& third = earlier(2); third.key >= hashed) names_.prefetch_text(third.likely_number);
}

void NameTable::look_up_oldest() {
  const Waiting& oldest = queue_[numbers_.size() % queue_.size()];
  Slot& slot = slots_[slot_of(oldest.key, oldest.long_name)];
  if (slot.key == 0) {
    slot = {oldest.key, static_cast<std::int32_t>(names_.size())};
    oldest.key >= hashed ? names_.add(oldest.long_name) : names_.add(name_in(oldest.key));
    lines_.push_back(oldest.line);
  }
  numbers_.push_back(slot.number);
}

void NameTable::flush() {
  make_room(lines_.size() + queue_.size() + 1);
  while (numbers_.size() < added_) look_up_oldest();
}

bool NameTable::contains(std::string_view name) const { return slots_[slot_of(key_of(name), name)].key != 0; }

void NameTable::warn_of_look_alikes(const Remarks& remarks) const {
  // Most files spell every name as its own key.
  std::int64_t plain = 0;
  while (plain < names_.size() && is_own_key(names_[plain])) ++plain;
  if (plain == names_.size()) return;
  NameTable keys;
  keys.make_room(lines_.size());
  for (std::int64_t number = 0; number < names_.size(); ++number)
    keys.add(loose_key(number_key(names_[number])), number);
  keys.flush();
  for (std::size_t number = 0; number < lines_.size(); ++number) {
    const auto first = static_cast<std::size_t>(keys.lines_[static_cast<std::size_t>(keys.numbers_[number])]);
    if (first == number) continue;
    remarks.warn_on(lines_[number], fmt::format("{} and {} are taken as different vertices",
                                                in_quotes(names_[static_cast<std::int64_t>(number)]),
                                                in_quotes(names_[static_cast<std::int64_t>(first)])));
  }
}

}  // namespace pinmatch::io
