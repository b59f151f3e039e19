// What shows that rows without a header are a list of edges.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "io/readers/sample.hpp"

namespace pinmatch::io {

// What the comments above it say, in the ways of SNAP and KONECT.
struct ListComments {
  static ListComments of(const Sample& sample);

  bool says_anything() const { return names_the_format || edges; }

  bool names_the_format = false;  // KONECT's first line. Such a list may have a fourth column, of times.
  bool is_bipartite = false;
  std::optional<std::int64_t> edges;
  std::array<std::int64_t, 2> vertices{};  // on each side, or in all; 0 if they do not say
};

// As in "a -> b" or "a -- b".
bool has_arrows(const Sample& sample);

}  // namespace pinmatch::io
