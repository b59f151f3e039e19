// The commands and their flags.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "cli/flags/arguments.hpp"

namespace pinmatch::cli {

// The words begin with the program's name. Gives the text to print instead, if the help or the version was
// asked for.
std::variant<Arguments, std::string> parse_arguments(const std::vector<std::string>& words);

}  // namespace pinmatch::cli
