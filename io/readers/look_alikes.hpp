// When two labels are the same, and when they may have been meant to be.
#pragma once

#include <string>
#include <string_view>

namespace pinmatch::io {

// Numbers have one key however they are spelt: 1, 1.0 and 1e0; 0.5 and .50. Other text is its own key.
std::string number_key(std::string_view text);

// What labels have in common that may be meant as one: "red", "Red", "red." the same in full width, and with
// an accent however it is encoded.
std::string loose_key(std::string_view label);

// A quick test that implies loose_key(number_key(label)) == label.
bool is_own_key(std::string_view label);

// Digits, with no zero in front.
bool is_plain_number(std::string_view text);

}  // namespace pinmatch::io
