// The names of the methods and of the random families, as flags, keywords and results spell them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "pinmatch/generate.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::problems {

// Each list is in the order of its enumeration.
inline constexpr std::array method_names{"auto", "algebraic", "greedy", "brute-force", "search"};
inline constexpr std::array family_names{"threshold",        "tight", "planted",
                                         "many-frequencies", "rn3dm", "nested"};

using Names = std::span<const char* const>;

inline const char* name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }

template <class Enumeration>
std::optional<Enumeration> find_named(Names names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<Enumeration>(found - names.begin());
}

// For example: a, b or c
inline std::string choices_among(Names names, std::string_view quote = {}) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i)
    text.append(i == 0                 ? ""
                : i + 1 < names.size() ? ", "
                                       : " or ")
        .append(quote)
        .append(names[i])
        .append(quote);
  return text;
}

}  // namespace pinmatch::problems
