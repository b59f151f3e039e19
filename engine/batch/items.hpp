// The items of one job of a sweep, packed so that a message can carry them as they are.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pinmatch::engine {

// Each is a number and some bytes, whose meaning is the sweep's own.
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

}  // namespace pinmatch::engine
