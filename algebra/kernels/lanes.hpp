// The contract between the algorithms of this folder and the arithmetic of one kind of CPU.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pinmatch::algebra::kernels {

// A lane type holds one field element in each of `width` lanes. A Vector holds reduced elements, and Vector{}
// is zero. A Sum is a sum of products that is not reduced yet.
//
// A *loose* Vector is less tightly reduced. It may be an addend, or a factor in a sum of at most two
// products.
template <class Lanes, class Vector = typename Lanes::Vector, class Sum = typename Lanes::Sum>
concept FieldLanes = std::constructible_from<Lanes, std::uint64_t /*prime*/> && sizeof(Vector) ==
                     8 * Lanes::width&& requires(const Lanes lanes, Vector x, Sum sum, std::uint64_t word,
                                                 std::uint64_t* residues) {
  // How many lines of 2x2 blocks have sums that fit in the registers together.
  requires Lanes::tile == 1 || Lanes::tile == 2;
  { Lanes::most_prime_bits } -> std::convertible_to<int>;

  { lanes.encode(residues) } -> std::same_as<Vector>;
  lanes.decode(x, residues);
  { lanes.broadcast(word) } -> std::same_as<Vector>;
  // One word of a Vector, in every lane.
  { Lanes::repeat(word) } -> std::same_as<Vector>;
  // A cheaper broadcast. It is right only in a product with a Vector that took for_bare, and counts as two
  // products of a Sum.
  { lanes.bare(word) } -> std::same_as<Vector>;
  { lanes.for_bare(x) } -> std::same_as<Vector>;

  // A Sum takes at most depth() products, which is 8 or more. finish reduces it plus an addend.
  { lanes.depth() } -> std::same_as<std::size_t>;
  { lanes.start() } -> std::same_as<Sum>;
  lanes.add_product(sum, x, x);
  { lanes.finish(sum, x) } -> std::same_as<Vector>;

  { lanes.negate(x) } -> std::same_as<Vector>;
  // These two give loose results. The inverse of 0 is 0.
  { lanes.multiply(x, x) } -> std::same_as<Vector>;
  { lanes.invert(x) } -> std::same_as<Vector>;
};

// Where a product costs more than an addition, Winograd's inner product pays:
//   a0*b0 + a1*b1 = (a0 + b1)(a1 + b0) - a0*a1 - b0*b1.
// The last two terms, the corrections, each belong to one row or one column of a matrix product.
//
// A LongSum takes most_long_products such paired products and as many of each correction. LongSum{} holds
// products that are yet to be merged into one that was started.
inline constexpr std::size_t most_long_products = 256;

template <class Lanes, class Vector = typename Lanes::Vector>
concept WinogradLanes = FieldLanes<Lanes> &&
    requires(const Lanes lanes, Vector x, typename Lanes::LongSum sum, std::size_t count) {
  // Fit only to be a factor in a LongSum.
  { Lanes::add_unreduced(x, x) } -> std::same_as<Vector>;
  // Exactly `count` products must follow.
  { lanes.start_long(count) } -> std::same_as<decltype(sum)>;
  lanes.add_product(sum, x, x);
  { Lanes::merge(sum, sum) } -> std::same_as<decltype(sum)>;
  { lanes.finish(sum, x) } -> std::same_as<Vector>;
  // With a matrix in each lane: the number of 2x2 blocks from which a line is worth pairing, or 0 for never.
  { Lanes::least_paired_blocks } -> std::convertible_to<std::size_t>;
};

}  // namespace pinmatch::algebra::kernels
