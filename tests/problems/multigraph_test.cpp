#include "pinmatch/multigraph.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(Multigraph, VerticesOutOfRangeAreRefused) {
  Multigraph graph = Multigraph::bipartite(2, 3);
  EXPECT_EQ(graph.add_edge(1, 2), 0U);
  EXPECT_THROW(graph.add_edge(2, 0), InvalidInput);
  EXPECT_THROW(graph.add_edge(0, 3), InvalidInput);
  EXPECT_THROW(graph.add_edge(-1, 0), InvalidInput);
  EXPECT_THROW(Multigraph::general(-1), InvalidInput);
  EXPECT_THROW(Multigraph::bipartite(1, Multigraph::max_vertices + 1), InvalidInput);
}

TEST(VerifyMatching, NamesEachKindOfFault) {
  Multigraph graph = Multigraph::general(4);
  graph.add_edge(0, 1, 5);
  graph.add_edge(2, 3, 7);
  graph.add_edge(1, 2, 5);
  graph.add_edge(3, 3, 7);
  EXPECT_TRUE(verify(graph, {0, 1}, Weight{12}));
  EXPECT_TRUE(verify(graph, {0, 1}, Counts{{5, 1}, {9, 0}}));
  EXPECT_PRED2(contains, verify(graph, {0}).fault, "covers 2 vertices");
  EXPECT_PRED2(contains, verify(graph, {0, 4}).fault, "no edge 4");
  EXPECT_PRED2(contains, verify(graph, {0, 2}, Weight{10}).fault, "again");
  EXPECT_PRED2(contains, verify(graph, {0, 3}, Counts{{5, 1}}).fault, "again");
  EXPECT_PRED2(contains, verify(graph, {0, 1}, Weight{11}).fault, "weighs 12");
  EXPECT_PRED2(contains, verify(graph, {0, 1}, Counts{{5, 2}}).fault, "colour 5 is 1");
}

TEST(VerifyMatching, AWeightThatWrapsAroundIsNotAccepted) {
  Multigraph graph = Multigraph::bipartite(2, 2);
  graph.add_edge(0, 0, std::numeric_limits<std::int64_t>::min());
  graph.add_edge(1, 1, std::numeric_limits<std::int64_t>::min());
  EXPECT_PRED2(contains, verify(graph, {0, 1}, Weight{0}).fault, "-18446744073709551616");
}

}  // namespace
}  // namespace pinmatch::test
