// Which option a stored record was written with. Its check is only a hash of them, so the usual values of
// each are tried in turn.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/flags/arguments.hpp"
#include "engine/batch/items.hpp"

namespace pinmatch::cli {

// As in "with --seed 7" or "without --decide". Nothing if changing one option, or the flags without values,
// does not make it the record for this line.
std::optional<std::string> find_other_option(const Arguments& arguments, engine::Items::Item line,
                                             std::string_view record);

}  // namespace pinmatch::cli
