#include <gtest/gtest.h>

#include "support/graph_text.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

std::string matrix(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

TEST(ReadMatrixMarket, CoordinatesKeepZerosAndRepeats) {
  EXPECT_EQ(graph_in(matrix("coordinate integer general\n% note\n\n2 3 3\n1 3 0\n2 1 -4\n1 3 7")),
            "2x3 1-3:0 2-1:-4 1-3:7");
  EXPECT_EQ(graph_in("%%matrixmarket MATRIX Coordinate Pattern General\r\n1 1 1\r\n 1\t1 \r\n"), "1x1 1-1:1");
  EXPECT_EQ(graph_in(matrix("coordinate real general\n0 0 0\n")), "0x0");
}

TEST(ReadMatrixMarket, ArraysGoByColumnsOfTheStoredTriangle) {
  EXPECT_EQ(graph_in(matrix("array real general\n2 2\n1\n2.0\n3e0\n4\n")), "2x2 1-1:1 2-1:2 1-2:3 2-2:4");
  EXPECT_EQ(graph_in(matrix("array integer symmetric\n2 2\n1\n2\n3\n")), "2x2 1-1:1 2-1:2 1-2:2 2-2:3");
  EXPECT_EQ(graph_in(matrix("array integer skew-symmetric\n3 3\n1\n-2\n3\n")),
            "3x3 2-1:1 1-2:-1 3-1:-2 1-3:2 3-2:3 2-3:-3 1-1:0 2-2:0 3-3:0");
}

TEST(ReadMatrixMarket, ASymmetricMatrixIsAlsoAnUndirectedGraphWithoutItsLoops) {
  const std::string file = matrix("coordinate real symmetric\n2 2 2\n1 1 0.5\n2 1 3\n");
  EXPECT_EQ(graph_in(file, {Values::weights, Sides::general}), "2 2-1:3");
  EXPECT_EQ(graph_in(file, {Values::stated}), "2x2 1-1:0.5 2-1:3 1-2:3");
  EXPECT_EQ(graph_in(file, {Values::weights, Sides::by_format, 2}), "2x2 1-1:1 2-1:6 1-2:6");
  EXPECT_PRED2(contains, graph_in(file), "in:3: weight \"0.5\" is not a whole number; choose a scale");
}

TEST(ReadDimacs, TheLeftSideMayBeAnyNodes) {
  EXPECT_EQ(graph_in("c x\np asn 5 3\nn 4\nn 2\na 2 1 7\na 4 3 -8\nc y\na 4 5\n"), "2x3 2-1:7 4-3:-8 4-5:1");
}

TEST(ReadDimacs, EdgesMayHaveWeightsAndATargetComment) {
  const std::string file = "c target audience\nc target 9\np edge 3 3\nn 1 50\ne 1 2\ne 3 3\ne 3 2 8\n";
  EXPECT_EQ(graph_in(file), "3 1-2:1 3-2:8");
  EXPECT_EQ(graph_in(file, {Values::stated}), "3 1-2:1 3-2:8 target 9");
  EXPECT_EQ(graph_in("c Target: 12\np edge 2 1\ne 1 2 1.2\n", {Values::stated, Sides::by_format, 10}),
            "2 1-2:12 target 12");
}

TEST(ReadEdgeTable, TheQuestionChoosesTheColumnAndTheSidesShareNamesOnlyIfGeneral) {
  const std::string file = "Pairs\nLeft;Right;Color;Weight\nann;bo;red;2,0\nbo;\"c;d\";1.0;1\n";
  EXPECT_EQ(graph_in(file), "2x2 ann-bo:2 bo-c;d:1");
  EXPECT_EQ(graph_in(file, {Values::colours, Sides::general}), "3 ann-bo:red bo-c;d:1");
  EXPECT_EQ(graph_in("left,right\n01,1\n"), "1x1 01-1:1");
}

TEST(ReadEdgeTable, CommentsAndRepeatedHeadersAreNotEdges) {
  EXPECT_EQ(graph_in("left,right\na,x\n# b,\"y\n#note,\nleft,right\n\"# c\",z\n"), "2x2 a-x:1 # c-z:1");
}

TEST(ReadGraph, WhatMayBeMisreadDrawsAWarning) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"left,right\n#a,x\n", "in:2: this row is read as data"},
      {"a,b\nleft,right\nc,d\n", "in:1: this looks like data"},
      {"left,right\n\xe9,x\n", "in:2: this is not UTF-8"},
      {"left,right,weight,note\na,x,1,n\n", "in:1: column \"note\" is not used"},
      {"p edge 2 1\ne 1 2 12", "in:2: the last line has no line ending"},
      {matrix("array real general\n1 1\n12"), "in:3: the last line has no line ending"}};
  for (const auto& [bytes, warning] : cases) {
    std::string warnings;
    EXPECT_FALSE(graph_in(bytes, {Values::weights}, &warnings).starts_with("in:"));
    EXPECT_PRED2(contains, warnings, warning);
  }
}

TEST(ReadGraph, ColoursThatLookAlikeDrawAWarning) {
  for (const std::string other : {"Red", "red.", "\xef\xbc\xb2\xef\xbd\x85\xef\xbd\x84"}) {
    std::string warnings;
    graph_in("left,right,colour\na,x,red\nb,y," + other + "\n", {Values::colours}, &warnings);
    EXPECT_PRED2(contains, warnings, "are taken as different colours");
  }
}

TEST(ReadGraph, NoProperPrefixOfACountedFileIsAGraph) {
  for (const std::string& file :
       {matrix("coordinate integer general\n2 2 2\n1 1 5\n2 2 6"), matrix("array integer general\n2 1\n5\n6"),
        std::string("p asn 4 2\nn 1\nn 2\na 1 3 5\na 2 4 6"), std::string("p edge 4 2\ne 1 2\ne 3 4")}) {
    EXPECT_FALSE(graph_in(file).starts_with("in:"));
    for (std::size_t size = 1; size < file.size(); ++size)
      EXPECT_TRUE(graph_in(file.substr(0, size)).starts_with("in:")) << file.substr(0, size);
  }
}

TEST(ReadGraph, BadInputSaysWhereAndWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" \n", "in: the file is empty"},
      {"hello\n", "in:1: this is not a graph in a known format"},
      {matrix("coordinate complex general\n1 1 0\n"), "in:1: the entries are complex"},
      {matrix("array pattern general\n"), "in:1: a pattern can be neither"},
      {matrix("coordinate real symmetric\n2 3 0\n"),
       "in:2: a symmetric or skew-symmetric matrix must be square"},
      {matrix("coordinate real general\n2 2 99999999\n1 1 1\n"),
       "in:3: the file ends after 1 of its 99999999 entries"},
      {matrix("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n"), "in:4: there are more entries"},
      {matrix("coordinate real general\n2 2 1\n0 1 1\n"), "in:3: row 0 is out of range"},
      {matrix("coordinate real general\n2 2 1\n1 3 1\n"), "in:3: column 3 is out of range"},
      {matrix("coordinate integer general\n2 2 1\n1 1 1.5\n"), "in:3: \"1.5\" is not whole"},
      {matrix("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n"), "in:4: there are entries on both sides"},
      {matrix("coordinate real skew-symmetric\n2 2 1\n1 1 1\n"),
       "in:3: a skew-symmetric matrix stores no diagonal"},
      {matrix("coordinate integer skew-symmetric\n2 2 1\n2 1 -9223372036854775808\n"), "overflows 64 bits"},
      {matrix("array real general\n99999999 99999999\n"), "in:2: the array has more than"},
      {"p edge 99999999999 1\ne 1 2\n", "in:1: the number of nodes 99999999999 is out of range"},
      {"p edge 2 1\ne 1 3\n", "in:2: node 3 is out of range"},
      {"p edge 3 1\ne 1 2\ne 1 3\n", "in:1: there are more edges"},
      {"p edge 2 1\ne 1 2 9223372036854775808\n", "in:2: weight \"9223372036854775808\" overflows"},
      {"p edge 2 1\na 1 2\n", "in:2: an edge begins with e"},
      {"e 1 2\np edge 2 1\n", "in:1: the line \"p asn"},
      {"p max 2 1\n", "only asn and edge"},
      {"p asn 2 1\nn 1\nn 1\n", "in:3: node 1 is listed twice"},
      {"p asn 2 1\nn 1\na 2 1 0\n", "in:3: the arc from 2 to 1"},
      {"p asn 3 1\nn 1\na 1 2 0\nn 3\n", "in:4: all n lines must come before"},
      {"left,right,weight\n", "no edges"},
      {"left,right,weight\na,b,1\nc,d", "in:3: the row ends before column \"weight\""},
      {"left,right,weight\na,b,1\nc,d,", "in:3: the last weight is missing"},
      {"left,right,weight\n,b,1\n", "in:2: a vertex is missing"},
      {"left,right,note\na,b,c\n", "in:1: the question needs a column headed \"weight\""}};
  for (const auto& [bytes, complaint] : cases) EXPECT_PRED2(contains, graph_in(bytes), complaint);
  EXPECT_PRED2(
      contains,
      graph_in(matrix("coordinate real general\n2 2 2\n1 2 4\n2 1 5\n"), {Values::stated, Sides::general}),
      "general graph needs a symmetric");
}

}  // namespace
}  // namespace pinmatch::test
