// The names of the methods and of the random families, as flags, keywords and results spell them.
#pragma once

#include <array>
#include <cstddef>

#include "pinmatch/generate.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::problems {

// Each list is in the order of its enumeration.
inline constexpr std::array method_names{"auto", "algebraic", "greedy", "brute-force", "search"};
inline constexpr std::array family_names{"threshold",        "tight", "planted",
                                         "many-frequencies", "rn3dm", "nested"};

inline const char* name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }

}  // namespace pinmatch::problems
