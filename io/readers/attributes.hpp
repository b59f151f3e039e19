// An edge's attributes as networkx writes them, in a Python dictionary: {'weight': 4, 'color': 'red'}.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// The values are parts of the text, without quotes or the name of a NumPy type.
struct Attributes {
  std::optional<std::string_view> weight;  // or else the cost
  std::optional<std::string_view> cost;
  std::optional<std::string_view> colour;
  std::size_t count = 0;  // of all
};

Attributes read_attributes(const Source& source, std::size_t position, std::string_view text);

}  // namespace pinmatch::io
