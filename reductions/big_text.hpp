// Integers of any size, in decimal.
#pragma once

#include <NTL/ZZ.h>

#include <sstream>
#include <string>

namespace pinmatch::reductions {

inline std::string to_text(const NTL::ZZ& value) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << value;
  return text.str();
}

}  // namespace pinmatch::reductions
