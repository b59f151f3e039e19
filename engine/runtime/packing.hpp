// Numbers and text in the messages between processes, which run on machines of one byte order.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace pinmatch::engine {

template <class Plain>
void pack(std::string& bytes, const Plain& value) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
}

// Removes it from the front.
template <class Plain>
Plain unpack(std::string_view& bytes) {
  if (bytes.size() < sizeof(Plain)) throw std::logic_error("a message is cut short");
  Plain value;
  std::memcpy(&value, bytes.data(), sizeof(value));
  bytes.remove_prefix(sizeof(value));
  return value;
}

}  // namespace pinmatch::engine
