// A spectrum for people: a strip that shows where its weights lie, then its ranges and its gaps.
#pragma once

#include <cstdint>
#include <span>

#include "io/writers/page.hpp"

namespace pinmatch::io {

// The weights are ascending, and there is at least one.
void write_spectrum(Page& page, std::span<const std::int64_t> weights);

}  // namespace pinmatch::io
