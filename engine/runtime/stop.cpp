#include "engine/runtime/stop.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace pinmatch::engine {

std::string rough_number(double value) {
  if (!std::isfinite(value)) return "over 1e+308";
  if (value >= 10 && value < 1e6) return std::to_string(std::llround(value));
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 2).ptr};
}

void require_at_most(std::int64_t limit, double count, const char* things, const std::string& what) {
  if (count <= static_cast<double>(limit)) return;
  throw Declined(what + " would have " + rough_number(count) + " " + things + ", past the limit of " +
                 rough_number(static_cast<double>(limit)) + ".");
}

}  // namespace pinmatch::engine
