#include "algebra/fourier.hpp"

#include <NTL/lzz_pX.h>
#include <gtest/gtest.h>

#include "algebra/matrix_family.hpp"

namespace pinmatch::algebra {
namespace {

TEST(Fourier, LengthsWasteAtMostASixteenth) {
  for (std::uint64_t wanted = 1; wanted < 5000; ++wanted) {
    EXPECT_GE(fourier_length(wanted), wanted);
    EXPECT_LE(fourier_length(wanted), wanted + wanted / 16);
  }
}

TEST(Fourier, TheTransformEvaluatesAtThePowersOfTheRoot) {
  for (const std::uint64_t wanted : {1U, 2U, 3U, 31U, 32U, 33U, 100U, 700U}) {
    const std::uint64_t length = fourier_length(wanted);
    const Field field(largest_prime(max_prime_bits, length).value());
    const NTL::zz_pPush modulus(static_cast<long>(field.prime()));
    const Residue root = field.root_of_unity(length);
    std::vector<Residue> values;
    NTL::zz_pX polynomial;
    for (std::uint64_t k = 0; k < length; ++k) {
      values.push_back(field.random(1, 2, k));
      NTL::SetCoeff(polynomial, static_cast<long>(k), static_cast<long>(values.back()));
    }
    std::vector<int> emitted(length);
    const auto check = [&](std::uint64_t j, Residue value) {
      ++emitted.at(j);
      EXPECT_EQ(value, NTL::rep(NTL::eval(polynomial, NTL::zz_p(static_cast<long>(field.power(root, j))))));
    };
    fourier_transform(field, root, values, check, no_poll);
    EXPECT_EQ(emitted, std::vector<int>(length, 1));
  }
}

}  // namespace
}  // namespace pinmatch::algebra
