#include "algebra/field.hpp"

#include <NTL/ZZ.h>
#include <gtest/gtest.h>

#include <array>
#include <set>

namespace pinmatch::algebra {
namespace {

TEST(Field, LargestPrimeIsTheLargestOfItsResidueClass) {
  for (const int bits : {8, 20, 47, 50}) {
    for (const long order : {1, 2, 7, 60, 105}) {
      long expected = (1L << bits) - 1;
      while ((expected - 1) % order != 0 || NTL::ProbPrime(expected, 30) == 0) --expected;
      EXPECT_EQ(largest_prime(bits, static_cast<std::uint64_t>(order)), expected);
    }
  }
}

TEST(Field, SomeOrdersHaveNoPrimeOfTheAskedSize) {
  EXPECT_EQ(largest_prime(4, 7), std::nullopt);
  EXPECT_EQ(largest_prime(4, 16), std::nullopt);
}

TEST(Field, OnlyOddPrimesWithinTheLimitMakeAField) {
  // The fourth is a strong pseudoprime to every base up to 19; the last is the first prime past 2^50.
  for (const std::uint64_t modulus : {1UL, 2UL, 91UL, 341550071728321UL, (1UL << 50U) + 55}) {
    EXPECT_THROW(Field{modulus}, std::invalid_argument) << modulus;
  }
}

TEST(Field, RootsOfUnityHaveExactlyTheirOrder) {
  const Field field(largest_prime(50, 5040).value());
  for (const std::uint64_t order : {1U, 2U, 9U, 16U, 35U, 5040U}) {
    const Residue root = field.root_of_unity(order);
    std::set<Residue> powers;
    for (std::uint64_t exponent = 0; exponent < 2 * order; ++exponent)
      powers.insert(field.power(root, exponent));
    EXPECT_EQ(powers.size(), order);
  }
  EXPECT_THROW(Field(11).root_of_unity(3), std::domain_error);
}

TEST(Field, RandomElementsAreUniform) {
  const Field field(5);
  std::array<int, 5> seen{};
  for (std::uint64_t i = 0; i < 50000; ++i) ++seen.at(field.random(i % 10, i / 10 % 10, i / 100));
  for (const int count : seen) EXPECT_NEAR(count, 10000, 450);  // five standard deviations
}

}  // namespace
}  // namespace pinmatch::algebra
