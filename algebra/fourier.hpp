// The discrete Fourier transform over the field, which turns a polynomial's values into its coefficients.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "algebra/field.hpp"
#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

// The least length from `at_least` on that is a power of two times at most 32. It is at most 1/16 longer.
std::uint64_t fourier_length(std::uint64_t at_least);

// Calls emit(j, the sum over k of values[k] * root^(jk)) once for each j, and overwrites the values. Their
// number is the root's order and a fourier_length(). Unlike NTL's transform, it can be interrupted.
void fourier_transform(const Field& field, Residue root, std::span<Residue> values,
                       const std::function<void(std::uint64_t, Residue)>& emit, PollCallback poll);

}  // namespace pinmatch::algebra
