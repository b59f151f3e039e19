// Integers of any size, from NTL.
#pragma once

#include <NTL/ZZ.h>

#include <cstddef>
#include <new>
#include <sstream>
#include <string>

namespace pinmatch::problems {

// NTL and GMP abort if an allocation fails. So before each step on numbers of so many bits, this finds ample
// room for its results and its scratch, or throws std::bad_alloc.
inline void require_room_for_bits(long bits) {
  void* volatile room = ::operator new(4 * static_cast<std::size_t>(bits) + 16384);
  ::operator delete(room);
}

inline std::string to_text(const NTL::ZZ& value) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.exceptions(std::ios::badbit);
  require_room_for_bits(NTL::NumBits(value));
  text << value;
  return text.str();
}

}  // namespace pinmatch::problems
