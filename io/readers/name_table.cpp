#include "io/readers/name_table.hpp"

#include <fmt/format.h>

#include <bit>
#include <functional>

#include "io/base/words.hpp"
#include "io/readers/look_alikes.hpp"

namespace pinmatch::io {
namespace {

// Tuning: far more than the misses that a core overlaps, and few enough for their lines to stay in the
// first-level cache. `scripts/bench reading` shows the effect.
constexpr std::size_t batch_size = 128;

// A short name's key has its length plus one in the top byte. A hash has all bits of that byte set.
constexpr std::size_t longest_in_key = 7;
constexpr std::uint64_t hashed = std::uint64_t{0xff} << 56U;

std::uint64_t key_of(std::string_view name) {
  if (name.size() > longest_in_key) return std::hash<std::string_view>()(name) | hashed;
  std::uint64_t key = std::uint64_t{name.size() + 1} << 56U;
  for (std::size_t i = 0; i < name.size(); ++i)
    key |= std::uint64_t{static_cast<unsigned char>(name[i])} << 8 * i;
  return key;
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
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(std::bit_ceil(2 * names)));
  // A home is the top bits of a hash, so this goes through both tables in order.
  for (const Slot& slot : old) {
    if (slot.key == 0) continue;
    std::size_t index = home_of(slot.key);
    while (slots_[index].key != 0) index = (index + 1) & (slots_.size() - 1);
    slots_[index] = slot;
  }
}

void NameTable::add(std::string_view name, std::size_t position) {
  waiting_.push_back({key_of(name), position});
  waiting_names_.add(name);
  if (waiting_.size() == batch_size) flush();
}

void NameTable::flush() {
  make_room(positions_.size() + waiting_.size() + 1);
  for (const Waiting& each : waiting_) __builtin_prefetch(&slots_[home_of(each.key)]);
  // A long name is also compared with the one in its slot. This loop's loads do not wait for each other.
  for (const Waiting& each : waiting_) {
    if (const Slot& slot = slots_[home_of(each.key)]; each.key >= hashed && slot.key == each.key)
      __builtin_prefetch(names_[slot.number].data());
  }
  for (std::int64_t i = 0; const Waiting& each : waiting_) {
    const std::string_view name = waiting_names_[i++];
    Slot& slot = slots_[slot_of(each.key, name)];
    if (slot.key == 0) {
      slot = {each.key, static_cast<std::int32_t>(names_.size())};
      names_.add(name);
      positions_.push_back(each.position);
    }
    numbers_.push_back(slot.number);
  }
  waiting_.clear();
  waiting_names_.clear();
}

bool NameTable::contains(std::string_view name) const { return slots_[slot_of(key_of(name), name)].key != 0; }

void NameTable::warn_of_look_alikes(const Source& source) const {
  NameTable keys;
  for (std::int64_t number = 0; number < names_.size(); ++number)
    keys.add(loose_key(number_key(names_[number])), static_cast<std::size_t>(number));
  keys.flush();
  for (std::size_t number = 0; number < positions_.size(); ++number) {
    const std::size_t first = keys.positions_[static_cast<std::size_t>(keys.numbers_[number])];
    if (first == number) continue;
    source.warn(positions_[number], fmt::format("{} and {} are taken as different vertices",
                                                in_quotes(names_[static_cast<std::int64_t>(number)]),
                                                in_quotes(names_[static_cast<std::int64_t>(first)])));
  }
}

}  // namespace pinmatch::io
