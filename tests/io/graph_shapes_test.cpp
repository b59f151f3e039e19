// Graphs in files that do not say what they are.
#include <gtest/gtest.h>

#include <array>
#include <set>

#include "support/effort.hpp"
#include "support/graph_text.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

Reading as_format(const std::string& format) { return {.format = format}; }

TEST(ReadEdgeList, IsAGeneralGraphUnlessSomethingSaysOtherwise) {
  EXPECT_EQ(graph_in("0 1\n1 2\n2 2\n"), "3 0-1:1 1-2:1");
  EXPECT_EQ(graph_in("ann,bo,4\nbo,cy,inf\n"), "3 ann-bo:4");
  EXPECT_EQ(graph_in("ann bo red\n", {Values::colours}), "2 ann-bo:red");
  EXPECT_EQ(graph_in("c p 4\ne a 5\n"), "4 c-p:4 e-a:5");
  EXPECT_EQ(graph_in("1 1 4\n1 2 5\n", {Values::weights, Sides::bipartite}), "1x2 1-1:4 1-2:5");
  EXPECT_EQ(graph_in("% bip posweighted\n1 1 4 1700000000\n2 1 5 1700000001\n"), "2x1 1-1:4 2-1:5");
  EXPECT_EQ(graph_in("# worker task cost\n1 1 4\n2 1 5\n"), "2x1 1-1:4 2-1:5");
  EXPECT_EQ(warnings_on("0 1\n1 2\n2 3\n"), "in: read as a list of 3 edges of a general graph\n");
  EXPECT_EQ(warnings_on("0 1\n1 2\n2 3\n", as_format("edges")), "");
}

TEST(ReadEdgeList, NumberedVerticesAreOneHoweverTheyAreSpelt) {
  EXPECT_EQ(graph_in("0.0e+00 1.0e+00 4.0e+00\n1 2 5\n2 2.0 6\n3 0 7\n"), "4 0-1:4 1-2:5 3-0:7");
}

TEST(ReadEdgeList, CommentsGiveTheVerticesThatNoEdgeHas) {
  EXPECT_EQ(graph_in("# Nodes: 4 Edges: 1\n# FromNodeId\tToNodeId\n7\t9\n"), "4 7-9:1");
  EXPECT_EQ(graph_in("% bip unweighted\n% 1 2 3\n1 1\n"), "2x3 1-1:1");
  EXPECT_PRED2(contains, warnings_on("# Nodes: 4 Edges: 5\n0 1\n2 3\n"),
               "announces 5 edges, but there are 2");
}

TEST(ReadEdgeList, AttributesAreFoundAmongOthers) {
  const std::string file =
      "0 1 {'note': 'a, b: }', 'weight': np.int64(4), 'color': 'red'}\n2 3 {'at': (1, 2), 'color': \"b'e\", "
      "'cost': 5.0}\n";
  EXPECT_EQ(graph_in(file), "4 0-1:4 2-3:5");
  EXPECT_EQ(graph_in(file, {Values::colours}), "4 0-1:red 2-3:b'e");
  EXPECT_EQ(graph_in("0,1,{}\n2,3,{'weight': 2, 'x': 1}\n"), "4 0-1:1 2-3:2");
  EXPECT_PRED2(contains, graph_in("0 1 {'lanes': 4}\n"), "needs an attribute named 'weight'");
}

TEST(ReadEdgeList, FurtherColumnsMustBeChosen) {
  const std::string file = "a x 4 9\na y 5 9\n";
  EXPECT_PRED2(contains, graph_in(file), "4 columns without a header could be a cost table");
  EXPECT_EQ(graph_in(file, {.columns = {{"weight", "4"}}}), "3 a-x:9 a-y:9");
  EXPECT_PRED2(contains, graph_in("a x red\n"), "needs a column for the weight");
}

TEST(ReadSizedGraph, VerticesCountFromZeroOrFromOne) {
  EXPECT_EQ(graph_in("4 2\n0 1 5\n2 3 7\n"), "4 0-1:5 2-3:7");
  EXPECT_EQ(graph_in("6 2\n1 2\n3 6\n"), "6 1-2:1 3-6:1");
  EXPECT_EQ(graph_in("4\n1\n1 4 5\n"), "4 1-4:5");
  EXPECT_EQ(graph_in("2 3 2\n1 1 5\n2 3 7\n"), "2x3 1-1:5 2-3:7");
  EXPECT_EQ(graph_in("2\n1 1 5\n1 2 6\n2 2 7\n"), "2x2 1-1:5 1-2:6 2-2:7");
  EXPECT_PRED2(contains, graph_in("4 2\n0 1 5\n2 4 7\n"), "in:3: vertex 4 is out of range");
}

TEST(ReadSizedGraph, CostsMayBeInLinesOfAnyLength) {
  EXPECT_EQ(graph_in(" 2\n 1 2 3\n 4\n"), "2x2 1-1:1 1-2:2 2-1:3 2-2:4");
  EXPECT_EQ(graph_in("2\n1 2\n2 1\n"), "2x2 1-1:1 1-2:2 2-1:2 2-2:1");
  EXPECT_EQ(graph_in("2\n1\n2\n3\n4\n"), "2x2 1-1:1 1-2:2 2-1:3 2-2:4");
  EXPECT_EQ(graph_in("2 1 2 3 4\n", as_format("matrix")), "2x2 1-1:1 1-2:2 2-1:3 2-2:4");
  EXPECT_EQ(graph_in("2 3\n7 8 9\n4 inf 6\n"), "2x3 1-1:7 1-2:8 1-3:9 2-1:4 2-3:6");
}

TEST(ReadSizedGraph, AFileThatIsCutShortDoesNotPassForASmallerOne) {
  EXPECT_PRED2(contains, graph_in("4 3\n0 1 5\n2 3 7\n"), "announces 3 edges, but there are 2");
  EXPECT_PRED2(contains, graph_in("3\n1 2 9 3\n5 9 9 9\n"), "cut short");
  EXPECT_PRED2(contains, warnings_on("4 6\n0 1\n2 3\n"), "6 edges should follow");
}

TEST(ReadSizedGraph, SizesPastTheLimitsAreRefusedAtOnce) {
  EXPECT_PRED2(contains, graph_in("10001\n1 2 3 4\n"), "which is the limit");
  EXPECT_PRED2(contains, graph_in("100000001 1\n0 1 5\n"), "past the limits");
  EXPECT_PRED2(contains, graph_in("4 100000001\n0 1 5\n"), "past the limits");
}

TEST(ReadCostTable, NamesComeAsEachProgramWritesThem) {
  for (const char* file :
       {",x,y\na,1,2\nb,3,5\n", "Worker \\ Task;x;y\na;1,0;2\nb;3;5\n", "\"x\" \"y\"\n\"a\" 1 2\n\"b\" 3 5\n",
        "   x  y\na  1  2\nb  3  5\n", "Costs in 2026,,\n,,\n,x,y\na,1,2\nb,3,5\n",
        "|   | x | y |\n|---|---|---|\n| a | 1 | 2 |\n| b | 3 | 5 |\n", "worker\tx\ty\na\t1\t2\nb\t3\t5\n"})
    EXPECT_EQ(graph_in(file), "2x2 a-x:1 a-y:2 b-x:3 b-y:5") << file;
  EXPECT_EQ(graph_in(",0,1\n0,1,2\n1,3,5\n"), "2x2 0-0:1 0-1:2 1-0:3 1-1:5");
  EXPECT_EQ(graph_in(",u,v\na,1,2\nb,3,5\n"), "2x2 a-u:1 a-v:2 b-u:3 b-v:5");
  EXPECT_EQ(graph_in("V1,V2\n1,2\n3,5\n"), "2x2 1-V1:1 1-V2:2 2-V1:3 2-V2:5");
  EXPECT_EQ(graph_in("a 1 2\nb 3 5\n", as_format("matrix")), "2x2 a-1:1 a-2:2 b-1:3 b-2:5");
  EXPECT_EQ(graph_in(",x,y\na,red,blue\nb,,red\n", {.values = Values::colours, .format = "matrix"}),
            "2x2 a-x:red a-y:blue b-y:red");
}

TEST(ReadCostTable, WhatPeopleKeepBesideTheCostsIsNoVertex) {
  for (const char* file :
       {"name,till,stock,note\nAnn,4,7,new\nBo,9,5,\n", "till,stock,who\n4,7,Ann\n9,5,Bo\n",
        "#,name,till,stock\n1,Ann,4,7\n2,Bo,9,5\n", "who,till,stock\n,eur,eur\nAnn,4,7\nBo,9,5\n",
        "who,till,stock\nunit,€,€\nAnn,4,7\nBo,9,5\n", "who,slots,till,stock\nAnn,1,4,7\nBo,1,9,5\n",
        ",till,stock\nAnn,4,7\nBo,9,5\ndemand,1,1\n", ",till,stock\nAnn,4,7\nBo,9,5\n\nas of May,,\n",
        "task,till,stock\nworker,,\nAnn,4,7\nBo,9,5\n", "Details,Values,\nwho,till,stock\nAnn,4,7\nBo,9,5\n",
        "dept,name,till,stock\nx1,Ann,4,7\nx1,Bo,9,5\n"})
    EXPECT_EQ(graph_in(file), "2x2 Ann-till:4 Ann-stock:7 Bo-till:9 Bo-stock:5") << file;
  EXPECT_EQ(graph_in("first,last,a,b\nAnn,Doe,4,7\nAnn,Roe,9,5\n"),
            "2x2 Ann Doe-a:4 Ann Doe-b:7 Ann Roe-a:9 Ann Roe-b:5");
  EXPECT_EQ(graph_in("van,bike,zone,note\n9,8,1,\n6,9,2,new\n8,7,3,\n"),
            "3x2 1-van:9 1-bike:8 2-van:6 2-bike:9 3-van:8 3-bike:7");
  EXPECT_EQ(graph_in(",am,,pm\n,a,b,a\nAnn,4,7,1\n"), "1x3 Ann-am a:4 Ann-am b:7 Ann-pm a:1");
  EXPECT_EQ(graph_in("who,age,a,b\nAnn,31,4,7\n", {.columns = {{"ignore", "age"}}}), "1x2 Ann-a:4 Ann-b:7");
  EXPECT_EQ(graph_in("who,a,b,c,info\nAnn,4,7,1,new\n", {Values::colours}),
            "1x3 Ann-a:new Ann-b:new Ann-c:new");
  EXPECT_PRED2(contains, warnings_on("name,a,b,note\nAnn,4,7,new\n"), "column \"note\" is not used");
}

TEST(ReadCostTable, ARefusalNamesItsCause) {
  for (const auto& [file, cause] : std::vector<std::pair<std::string, std::string>>{
           {"who,a,b,mood,c\nAnn,1,2,calm,3\nBo,4,1,keen,2\n", "\"mood\" has words between the costs"},
           {"depot,a,b,supply\nAnn,4,7,30\nBo,9,5,25\n", "\"supply\" looks like a column of capacities"},
           {",a,b\nAnn,4,7\nBo,9,5\nDemand,2,1\n", "in:4: \"Demand\" looks like a row of capacities"},
           {",a,b,c,All\nAnn,4,7,1,12\nBo,9,5,3,17\n", "the last column has the sums"},
           {",a,b,\nAnn,4,7,11\nBo,9,5,14\n", "column 4 has no name"},
           {"Name,Mon,Tue,Wed\nAnn,Free,Busy,Free\nBo,Busy,Free,Busy\n", "\"Free\" is not a number"},
           {",a,b\nAnn,$4,$7\nBo,$9,$5\n", "without currency signs"},
           {"who,a,b,c\nAnn,4,7,1\nAnn,9,5,3\n", "rows share their names"},
           {"left,right,hours,miles,tolls\na,x,1,2,3\nb,y,1,2,3\n", "needs a column"}})
    EXPECT_PRED2(contains, graph_in(file), cause);
}

TEST(ReadCostTable, NumbersThatCouldBeNamesOrCostsAreRefusedUntilTheUserSays) {
  const std::string file = "1,7,4,2\n2,3,3,9\n3,1,8,2\n4,6,2,5\n";
  EXPECT_PRED2(contains, graph_in(file), "the first column could be the rows' names, or costs");
  const auto sides = [&](bool row_names, bool column_names) {
    ReadOptions options;
    options.row_names = row_names;
    options.column_names = column_names;
    const Multigraph graph = read_graph({file}, options).graph;
    return std::pair(graph.left_vertices(), graph.vertices() - graph.left_vertices());
  };
  EXPECT_EQ(sides(false, false), std::pair(4L, 4L));
  EXPECT_EQ(sides(true, false), std::pair(4L, 3L));
  EXPECT_EQ(sides(false, true), std::pair(3L, 4L));
  EXPECT_EQ(sides(true, true), std::pair(3L, 3L));
  // Tables that people make up, and ranks, count up too.
  for (const char* costs :
       {"1,2,3,4\n2,4,6,8\n3,6,9,12\n4,8,12,16\n", "1,2,3,4\n2,1,4,3\n3,4,2,1\n4,3,1,2\n"})
    EXPECT_TRUE(graph_in(costs).starts_with("4x4 1-1:1")) << costs;
}

TEST(ReadCostTable, EachOfTheseHasItsShape) {
  for (const auto& [file, start] : std::vector<std::pair<std::string, std::string>>{
           {"Ann,Bo,Cy\n7,1,5\n9,2,4\n6,3,8\n", "3x3 1-Ann:7"},
           {"Ann,Bo,Cy\n1,2,3\n2,1,3\n3,2,1\n", "3x3 1-Ann:1"},
           {"Ann,Bo,Cy\n1,2,3\n1,2,3\n2,1,3\n", "3x3 1-Ann:1"},
           {"course,12,7,30\nalgebra,19,18,17\nbiology,16,19,18\n", "2x3 algebra-12:19"},
           {",Phone,Email\nAnn,1,6\nBo,7,1\n", "2x2 Ann-Phone:1"},
           {",,Mon,Tue\nN,a,5,6\nN,b,7,4\nS,a,1,9\nS,b,2,9\n", "4x2 N a-Mon:5"},
           {"zone,van,bike,foot,car\n1,19,18,17,30\n2,16,19,18,30\n4,16,29,18,30\n", "3x4 1-van:19"},
           {"till,stock,bakery,worker\n9,8,7,7\n6,9,8,3\n8,7,9,12\n", "3x3 7-till:9"},
           {",Supply A,Max Roe\nAnn,1,6\nCap,7,1\nSource: payroll,,\n", "2x2 Ann-Supply A:1"},
           {"machine,hand,oven\n1,2,7\n3,5,1\n8,8,8\n", "in:1: the numbers in the first column could be"},
           {"driver,route,fuel\nAnn,7,5\nBo,12,4\nCy,7,6\nDi,31,2\n", "in:1: these 3 columns could be"},
           {",a,b,oven\nAnn,3,4,busy\nBo,9,5,busy\nCy,5,5,busy\nDi,9,9,1\n", "in:2: weight \"busy\""},
           {"who,Mon,Tue\nAnn,5 km,1 km\nBo,2 km,3 km\n", "in:2: weight \"5 km\""},
           {"project,max_shifts,Ann,Bo\nMaps,2,4,5\nRobots,1,2,3\n", "in:1: \"max_shifts\" looks like"},
           {",a,b\nAnn,3,4\nBo,9,5\n\nRate,2,\n", "in:5: this short row stands apart"},
           {",a,b,,rate\nAnn,3,4,,2\nBo,9,5,,\n", "in:1: column \"rate\" stands apart"}})
    EXPECT_TRUE(graph_in(file).starts_with(start)) << file << graph_in(file);
}

TEST(ReadGraph, AFaultFarIntoALargeFileHasItsLine) {
  std::string file = "left,right,weight\n";
  for (int row = 0; row < 1'500'000; ++row) file += row % 100'000 == 0 ? "\n" : "left,right,1\n";
  EXPECT_PRED2(contains, graph_in(file + "a,b,c,d\n"), "in:1500002: the row has 4 cells");
  EXPECT_PRED2(contains, graph_in(file + "a,b,1.5\n"), "in:1500002: weight \"1.5\"");
}

TEST(ReadCostTable, GapsAreNoEdgesAndSumsAreRefused) {
  EXPECT_EQ(graph_in(",x,y,z\na,,NA,1\nb,Inf,2,-\nc,3,#N/A,\n"), "3x3 a-z:1 b-y:2 c-x:3");
  EXPECT_PRED2(contains, graph_in(",x,y\na,1,2\nTotal,1,2\n"), "in:3: \"Total\" looks like a row of totals");
  EXPECT_PRED2(contains, graph_in(",x,Sum\na,1,1\nb,2,2\n"), "column of totals");
  EXPECT_PRED2(contains, graph_in(",x,y\na,1\nb,3,5\n"), "in:2: the row has 2 cells");
  for (const std::string faulty : {"#DIV/0!,2,3,4\n", "1,2,n.a.,4\n"})
    EXPECT_PRED2(contains, graph_in(faulty + "5,6,7,8\n9,9,9,9\n3,3,3,3\n"), "is not a number");
  EXPECT_PRED2(contains, graph_in(",w,x,y,z\na,1,2,3,4\nb,1,two,3,4\nc,1,2,3,4\nd,1,2,3,4\n"),
               "in:3: weight \"two\"");
  for (const char* narrow : {",x,y,z\na,tbd,7,3\nb,2,5,6\nc,8,4,1\n", "who,x,y\na,#REF!,7\nb,2,5\n"})
    EXPECT_PRED2(contains, graph_in(narrow), "is not a number");
  EXPECT_PRED2(contains, warnings_on(",x,y\na,1,0\nb,0,1\n"), "each 0 is an edge too");
}

TEST(ReadCostTable, ASymmetricOneIsAlsoAGeneralGraph) {
  const Reading general{Values::weights, Sides::general};
  for (const char* file : {",a,b\na,0,4\nb,4.0,0\n", ",a,b\na,,4\nb,,\n", ",a,b\na,,\nb,4,\n"})
    EXPECT_EQ(graph_in(file, general), "2 a-b:4") << file;
  EXPECT_PRED2(contains, graph_in(",a,b\na,0,4\nb,5,0\n", general), "row 2, column 1 differs");
  EXPECT_PRED2(contains, graph_in(",a,b\nb,0,4\na,4,0\n", general), "the same names in the same order");
  EXPECT_PRED2(contains, warnings_on(",a,b\na,0,4\nb,4,0\n"), "is this a general graph?");
}

TEST(ReadEdgeTable, HeadingsNeedNotBeItsOwn) {
  for (const char* header : {"u,v,w", "Worker,Task,Cost (eur)", "from,to,cost_eur", "who,what,hours",
                             "node 1,node 2,Price [$]", "src,dst,cost"})
    EXPECT_EQ(graph_in(header + std::string("\na,x,5\nb,y,7\n")), "2x2 a-x:5 b-y:7") << header;
  EXPECT_EQ(graph_in(",who,what,hours\n0,a,x,5\n1,b,y,7\n"), "2x2 a-x:5 b-y:7");
  EXPECT_EQ(graph_in("hours,who,what\n5,a,x\n7,b,y\n"), "2x2 a-x:5 b-y:7");
  EXPECT_EQ(graph_in("who,what,hours\na,1,5\na,2,7\n"), "1x2 a-1:5 a-2:7");
  EXPECT_EQ(graph_in("left,right,cost,weight\na,x,5,7\n"), "1x1 a-x:7");
  EXPECT_EQ(graph_in("left,right,cost,score\na,x,5,7\n"), "1x1 a-x:5");
  EXPECT_EQ(graph_in("left,right,cost,weight\na,x,5,7\n", {.columns = {{"weight", "cost"}}}), "1x1 a-x:5");
  EXPECT_PRED2(contains, graph_in("level,who,hours,what\nj,a,5,x\n"),
               R"(the headings are "level", "who", "hours")");
  EXPECT_PRED2(contains, graph_in("left,right,days,eur\na,x,1,2\n"), "needs a column headed \"weight\"");
  EXPECT_PRED2(contains, graph_in("who,what\na,x\n", {.columns = {{"left", "whom"}, {"right", "what"}}}),
               "no column \"whom\"");
}

TEST(ReadCostTable, NamesMayBeNumbers) {
  EXPECT_EQ(graph_in(",101,102\n8,4,1\n7,2,9\n"), "2x2 8-101:4 8-102:1 7-101:2 7-102:9");
  EXPECT_EQ(graph_in("   0  1\n0  4  1\n1  2  9\n"), "2x2 0-0:4 0-1:1 1-0:2 1-1:9");
  EXPECT_EQ(graph_in("worker,101,102\na,4,1\nb,2,9\n"), "2x2 a-101:4 a-102:1 b-101:2 b-102:9");
  EXPECT_EQ(graph_in("worker,7,8,9\na,4,1,1\n"), "1x3 a-7:4 a-8:1 a-9:1");
  EXPECT_EQ(graph_in(",5,6\n5,,7\n6,7,\n", as_format("matrix")), "3x3 1-2:5 1-3:6 2-1:5 2-3:7 3-1:6 3-2:7");
  EXPECT_PRED2(contains, graph_in(",x,y\na,True,False\nb,True,False\n"), "true or false");
}

TEST(ReadGraph, EdgesAreNotTakenForSizesOrForAMatrix) {
  EXPECT_EQ(graph_in("% bip posweighted\n% 3 3 3\n3 3 2\n1 1 5\n2 2 7\n"), "3x3 3-3:2 1-1:5 2-2:7");
  EXPECT_EQ(graph_in("1 -> 2\n3 -> 4\n"), "4 1-2:1 3-4:1");
  EXPECT_EQ(graph_in("a b 5,0\nc d 7,0\n"), "4 a-b:5 c-d:7");
  EXPECT_EQ(graph_in("pupil,desk\nann,101\nbo,102\n"), "2x2 ann-101:1 bo-102:1");
  EXPECT_EQ(graph_in("worker_id,task_id,hours\n1,1,5\n2,2,7\n"), "2x2 1-1:5 2-2:7");
  EXPECT_EQ(graph_in("\"V1\" \"V2\"\n\"a\" \"x\"\n"), "1x1 a-x:1");
  EXPECT_EQ(graph_in("left,right,length\na,x,\n", {Values::stated}), "1x1 a-x:1");
  EXPECT_PRED2(contains, graph_in("4 3\n0 1 5\n2 3 7\n1 2 1\n0 3 1\n"), "announces 3 edges, but there are 4");
  EXPECT_PRED2(contains, graph_in("(0, 0) (1, 0) {}\n"), "a bracket is split");
  const Reading general{Values::weights, Sides::general};
  EXPECT_PRED2(contains, warnings_on("man woman\nann x\n", general), "with no header");
  EXPECT_PRED2(contains, warnings_on("0,1,2\n0,1,5\n", general), "the header that pandas writes");
  EXPECT_PRED2(contains, warnings_on("# cost man woman\n5 1 2\n", general), "column 1 is read as vertices");
}

TEST(ReadGraph, RoundingTakesHalvesAwayFromZero) {
  EXPECT_EQ(graph_in("a b 0.25\nc d -0.25\ne f 0.2499999999999999999999\n", {.scale = 10, .round = true}),
            "6 a-b:3 c-d:-3 e-f:2");
}

// Large enough that the guess, which sees only the first rows, has to hold for the others.
TEST(ReadGraph, EveryWayToWriteARandomMatrixGivesItsEntries) {
  std::mt19937_64 random = seeded(41);
  for (const std::int64_t n : {4, 5, 12, 16, 205}) {
    Numbers costs(static_cast<std::size_t>(n * n));
    for (std::int64_t& cost : costs) cost = uniform(random, 2, 99);
    const std::string size = std::to_string(n);
    const std::string count = std::to_string(n * n);
    std::array<std::string, 7> files{
        "",
        "",
        size + '\n',
        size + '\n',
        std::string(size).append(" ").append(size).append(" ").append(count).append("\n"),
        "who;what;eur\n",
        "% bip\n"};
    for (std::int64_t j = 0; j < n; ++j) files[1] += ",t" + std::to_string(j);
    for (std::int64_t k = 0; k < n * n; ++k) {
      const std::string cost = std::to_string(costs[static_cast<std::size_t>(k)]);
      const std::string row = std::to_string(k / n + 1);
      const std::string column = std::to_string(k % n + 1);
      files[0].append(cost).append(k % n == n - 1 ? ".0\n" : ".0\t");
      files[1].append(k % n == 0 ? "\nw" + row : "").append(",").append(cost);
      files[2].append(" ").append(cost).append(k % 13 == 12 ? "\n" : "");
      for (const std::size_t way : {3U, 4U, 6U})
        files[way].append(row).append(" ").append(column).append(" ").append(cost).append("\n");
      files[5].append("w").append(row).append(";t").append(column).append(";").append(cost).append("\n");
    }
    for (const std::string& text : files) {
      const Multigraph graph = read_graph({text}).graph;
      ASSERT_EQ(graph.left_vertices(), n) << text.substr(0, 80);
      Numbers found(costs.size());
      for (const Multigraph::Edge& edge : graph.edges())
        found.at(static_cast<std::size_t>(edge.u * n + edge.v)) += edge.value;
      EXPECT_EQ(found, costs) << text.substr(0, 80);
    }
  }
}

TEST(ReadEdgeTable, ManyNamesOfAnyLengthKeepTheirNumbers) {
  std::mt19937_64 random = seeded(42);
  std::vector<std::string> names;
  std::string text = "left,right\n";
  for (int row = 0; row < 20'000; ++row) {
    names.push_back(std::string(random() % 12, 'n') + std::to_string(random() % 700));
    text += names.back() + ",x\n";
  }
  const GraphFile file = read_graph({text});
  for (std::size_t row = 0; row < names.size(); ++row)
    ASSERT_EQ(file.vertex_name(file.graph.edges()[row].u), names[row]);
  EXPECT_EQ(file.graph.left_vertices(), std::ssize(std::set(names.begin(), names.end())));
}

TEST(ReadAgentTable, HeadersComeInManyForms) {
  const auto agents_of = [](const std::string& text, const Reading& reading = {}) {
    std::string said;
    try {
      const Agents agents = read_agents({text, "in"}, options_for(reading, &said));
      std::string runs;
      for (const auto [frequency, count] : agents.covering.runs())
        runs += std::to_string(frequency) + "x" + std::to_string(count) + " ";
      return runs + said;
    } catch (const ReadError& error) {
      return std::string(error.what());
    }
  };
  for (const char* file :
       {"# frequency count\n2 3\n5 1\n", "# count,frequency\n3.0e+00,2.0e+00\n1.0e+00,5.0e+00\n",
        "period quantity\n2 3\n5 1\n", ",Frequency [d],Count\n0,2,3\n1,5,1\n", "a 2\nb 2\nc 2\nd 5\n",
        ",0\n0,2\n1,2\n2,2\n3,5\n"})
    EXPECT_TRUE(agents_of(file).starts_with("2x3 5x1 ")) << file << agents_of(file);
  EXPECT_EQ(agents_of("2 3\n5 1\n", as_format("table")), "2x3 5x1 ");
  EXPECT_EQ(agents_of("2 3\n5 1\n", {.columns = {{"count", "1"}, {"frequency", "2"}}}), "3x2 1x5 ");
  EXPECT_EQ(agents_of("2 3\n5 1\n", as_format("list")), "2x1 3x1 5x1 1x1 ");
  EXPECT_EQ(agents_of("# agent frequencies\n2 3\n"), "2x1 3x1 ");
  EXPECT_EQ(agents_of("2x2 3\n4 5\n"), "2x2 3x1 4x1 5x1 ");
  EXPECT_EQ(agents_of("name,gap\na,4\n", {.columns = {{"frequency", "gap"}}}), "4x1 ");
}

}  // namespace
}  // namespace pinmatch::test
