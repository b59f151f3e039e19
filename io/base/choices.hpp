// The methods and the random families, by the names that flags and keywords give them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "pinmatch/generate.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::io {

std::optional<Method> find_method(std::string_view name);
std::optional<Family> find_family(std::string_view name);

// For example: a, b or c
std::string method_choices(std::string_view quote = {});
std::string family_choices(std::string_view quote = {});

}  // namespace pinmatch::io
