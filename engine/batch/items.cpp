#include "engine/batch/items.hpp"

#include "engine/runtime/packing.hpp"

namespace pinmatch::engine {
namespace {

Items::Item take_item(std::string_view& packed) {
  const auto number = unpack<std::uint64_t>(packed);
  const auto size = unpack<std::uint32_t>(packed);
  const std::string_view bytes = packed.substr(0, size);
  packed.remove_prefix(bytes.size());
  return {number, bytes};
}

}  // namespace

Items::Item Items::operator[](std::size_t index) const {
  std::string_view rest = std::string_view(packed_).substr(starts_[index]);
  return take_item(rest);
}

void Items::add(Item item) {
  starts_.push_back(packed_.size());
  pack(packed_, item.number);
  pack(packed_, static_cast<std::uint32_t>(item.bytes.size()));
  packed_ += item.bytes;
}

Items Items::split_off(std::size_t cut) {
  Items tail = unpack(std::string_view(packed_).substr(starts_[cut]));
  packed_.resize(starts_[cut]);
  starts_.resize(cut);
  return tail;
}

Items Items::unpack(std::string_view packed) {
  Items items;
  items.packed_ = packed;
  for (std::string_view rest = packed; !rest.empty(); take_item(rest))
    items.starts_.push_back(packed.size() - rest.size());
  return items;
}

}  // namespace pinmatch::engine
