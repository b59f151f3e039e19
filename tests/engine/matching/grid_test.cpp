#include "engine/matching/algebraic/grid.hpp"

#include <gtest/gtest.h>

#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

// How many vectors of deviations within the rows' bounds sum to 0 and vanish on every axis of the
// grid.
int count_aliases(std::span<const engine::Row> rows, std::span<const double> orders, engine::Wide sum = 0) {
  if (rows.empty()) return sum == 0 ? 1 : 0;
  int count = 0;
  for (engine::Wide deviation = -rows[0].below; deviation <= rows[0].above; ++deviation) {
    if (deviation % static_cast<int>(orders[0]) != 0) continue;
    count += count_aliases(rows.subspan(1), orders.subspan(1), sum + deviation);
  }
  return count;
}

TEST(Grid, NoOtherCountsAliasTheTarget) {
  std::mt19937_64 random = seeded(3);
  for (int round = 0; round < rounds(5000); ++round) {
    std::vector<engine::Row> rows(static_cast<std::size_t>(uniform(random, 1, 5)));
    for (engine::Row& row : rows)
      row = engine::Row::exactly(9, uniform(random, 0, 1 + round % 7), uniform(random, 0, 1 + round % 5));
    EXPECT_EQ(count_aliases(rows, engine::colour_orders(rows)), 1) << round;
  }
}

TEST(Grid, TheScarcestColourNeedsNoAxis) {
  const auto points = [](const Numbers& counts) {
    std::vector<engine::Row> rows;
    for (const std::int64_t count : counts) rows.push_back(engine::Row::exactly(count, count, 100));
    return engine::count_points(engine::colour_orders(rows));
  };
  EXPECT_EQ(points({5, 3, 9}), 6 * 10);
  EXPECT_EQ(points(Numbers(12, 1)), 1 << 11);
}

TEST(Grid, AWalkGivesThePowersOfTheRootsFromAnyStart) {
  const engine::Exponents orders{3, 2, 5};
  const algebra::Field field(31);
  const std::vector<algebra::Residue> roots{field.root_of_unity(3), field.root_of_unity(2),
                                            field.root_of_unity(5)};
  engine::MonomialWalk walk(field, orders, roots, engine::Exponents{2, 1, 4}, 1);
  std::vector<algebra::Residue> values(10);
  for (const std::uint64_t first : {0U, 10U, 5U, 20U, 0U}) {
    walk.evaluate(first, 10, values, 10);
    for (std::uint64_t point = first; point < first + 10; ++point) {
      const auto two_axes =
          field.multiply(field.power(roots[0], 2 * (point % 3)), field.power(roots[1], point / 3 % 2));
      EXPECT_EQ(values[point - first], field.multiply(two_axes, field.power(roots[2], 4 * (point / 6))));
    }
  }
}

}  // namespace
}  // namespace pinmatch::test
