// One number from each of several lists, with the sum 0, by Wagner's generalized birthday algorithm. The
// lists are merged in pairs, and a merge keeps only the sums nearest 0. With lists of L numbers, each level
// divides the spread by about L, and the last merge is a meeting in the middle. So 2^h lists reach numbers of
// (h + 1) log L bits.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/matching/model/model.hpp"
#include "engine/runtime/first_success.hpp"

namespace pinmatch::engine {

// Returns the index of a number in each list, or nothing if it finds no such choice. No list is empty.
std::optional<std::vector<std::size_t>> choose_zero_sum(std::vector<std::vector<Wide>> lists,
                                                        std::size_t length, Attempt& attempt);

// What that takes for each number of each list.
inline constexpr double merge_bytes_per_number = 112;

}  // namespace pinmatch::engine
