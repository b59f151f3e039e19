// Keys that order edges by reduced cost, and equal ones by a hash. Otherwise the first edges of all vertices
// would lead to the same few others. A key is its cost and at most a half more.
#pragma once

#include <cstdint>

#include "problems/wide.hpp"

namespace pinmatch::engine {

inline double key_of(double reduced_cost, std::uint32_t edge) {
  const std::uint32_t hash = edge * 0x9e3779b1U;
  return reduced_cost + static_cast<double>((hash ^ hash >> 15U) * 0x85ebca6bU) * 0x1p-33;
}
inline double key_of(std::int64_t reduced_cost, std::uint32_t edge) {
  return key_of(static_cast<double>(reduced_cost), edge);
}
inline double key_of(problems::Wide reduced_cost, std::uint32_t edge) {
  return key_of(problems::to_double(reduced_cost), edge);
}

}  // namespace pinmatch::engine
