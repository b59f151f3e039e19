// What the comments above a list of edges say about it, in the ways of SNAP and KONECT.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "io/readers/sample.hpp"

namespace pinmatch::io {

struct ListComments {
  static ListComments of(const Sample& sample);

  bool names_the_format = false;  // KONECT's first line. Such a list may have a fourth column, of times.
  bool is_bipartite = false;
  std::optional<std::int64_t> edges;
  std::array<std::int64_t, 2> vertices{};  // on each side, or in all; 0 if they do not say
};

}  // namespace pinmatch::io
