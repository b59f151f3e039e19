// What pinmatch/io.hpp promises, beyond the formats themselves.
#include <gtest/gtest.h>

#include <functional>
#include <tuple>

#include "pinmatch/io.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using Setting = Diagnostic::Setting;

Diagnostic fault_of(const std::function<void()>& read) {
  try {
    read();
  } catch (const ReadError& error) {
    EXPECT_EQ(error.what(), to_string(error.diagnostic));
    return error.diagnostic;
  }
  return {};
}

TEST(Readers, AFaultHasItsPlaceAndItsSettingButNoFlag) {
  ReadOptions options;
  options.visits = 3;
  options.sides = ReadOptions::Sides::general;
  const std::vector<std::tuple<Diagnostic, std::int64_t, Setting>> faults{
      {fault_of([&] {
         read_agents({"1\n2.5", "in"});
       }),
       2, Setting::none},
      {fault_of([&] {
         read_agents({R"({"frequencies":[1],"visits":4})", "in"}, options);
       }),
       1, Setting::visits},
      {fault_of([&] {
         read_graph({"p edge 2 1\ne 1 2 0.5\n", "in"});
       }),
       2, Setting::scale},
      {fault_of([&] {
         read_graph({"%%MatrixMarket matrix array real skew-symmetric\n", "in"}, options);
       }),
       1, Setting::sides},
      {fault_of([&] {
         read_rn3dm({"one", "in"});
       }),
       1, Setting::none},
      {fault_of([&] {
         read_result({"\x1f\x8b", "in"});
       }),
       0, Setting::none}};
  for (const auto& [fault, line, setting] : faults) {
    EXPECT_EQ(std::tie(fault.input, fault.line, fault.setting), std::tuple("in", line, setting))
        << fault.message;
    EXPECT_FALSE(contains(fault.message, "--")) << fault.message;
  }
  EXPECT_PRED2(contains, fault_of([] { read_file("/no/such/file"); }).message, "cannot read /no/such/file");
  options.scale = 0;
  EXPECT_THROW(read_graph({"p edge 0 0\n"}, options), InvalidInput);
}

TEST(Readers, WarningsGoToTheCallbackAndNothingIsPrinted) {
  const Input input{"frequency,note\n1,x\n", "agents.csv"};
  std::vector<std::string> warnings;
  ReadOptions options;
  options.warn = [&](const Diagnostic& warning) { warnings.push_back(to_string(warning)); };
  testing::internal::CaptureStderr();
  read_agents(input);
  read_agents(input, options);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(warnings, std::vector<std::string>{"agents.csv:1: column \"note\" is not used"});
}

TEST(Readers, ValuesAreWeightsUnlessAskedOtherwise) {
  const Input input{"c target 9\np edge 2 2\ne 1 2 4\ne 1 2 9\n"};
  const GraphFile weighted = read_graph(input);
  EXPECT_EQ(spectrum(weighted.graph).weights, (Numbers{4, 9}));
  EXPECT_THROW(weighted.counts({{"4", 1}}), InvalidInput);
  ReadOptions options;
  options.values = ReadOptions::Values::stated;
  EXPECT_EQ(read_graph(input, options).target.value().value, 9);
  const GraphFile plain = read_graph({"p edge 2 2\ne 1 2 4\ne 1 2 0.5\n"}, options);
  EXPECT_TRUE(!plain.target && !plain.digits);
  EXPECT_EQ(spectrum(plain.graph).weights, Numbers{1});
  EXPECT_EQ(plain.value_name(1), "0.5");
  options.values = ReadOptions::Values::colours;
  const GraphFile coloured = read_graph(input, options);
  EXPECT_EQ(match(coloured.graph, coloured.counts({{"9.0", 1}, {"red", 0}, {"blue", 0}})).matching,
            Matching{1});
  EXPECT_EQ(match(coloured.graph, coloured.counts({{"red", 1}})).answer, Answer::no);
  EXPECT_THROW(coloured.counts({{"red", 1}, {"red", 0}}), InvalidInput);
  EXPECT_THROW(coloured.vertex_name(2), InvalidInput);
}

TEST(Writers, WhatIsWrittenIsReadAndVerified) {
  for (const char* text :
       {"1 3 5", "2 3 5", "12x6 25x4 28x6 29x8", R"({"frequencies":[3,4,5],"visits":"inf"})",
        R"({"frequencies":[3,3,3],"switch_after":3,"later_frequencies":[1,9,9]})"}) {
    const Covering covering = read_agents({text}).covering;
    Claim claim = read_result({to_json(solve_with_margin(covering))});
    EXPECT_TRUE(verify(covering, claim)) << text;
    claim.answer = claim.answer == Answer::yes ? Answer::no : Answer::yes;
    EXPECT_FALSE(verify(covering, claim)) << text;
  }
  const Rn3dm numbers = read_rn3dm({"5 6 7 11x2"});
  const Claim triples = read_result({to_json(solve(numbers))});
  EXPECT_TRUE(verify(numbers, triples));
  EXPECT_THROW(static_cast<void>(verify(Covering({1}), triples)), InvalidInput);
  EXPECT_THROW(static_cast<void>(verify(Covering({1}), read_result({to_json(CoveringResult{})}))),
               InvalidInput);
}

TEST(Writers, TakeInstancesThatNoFileHeldAndRefuseResultsOfOthers) {
  Multigraph graph = Multigraph::bipartite(1, 1);
  graph.add_edge(0, 0, 7);
  MatchResult result = match(graph);
  EXPECT_EQ(to_json(GraphFile{graph}, result),
            R"({"answer":"yes","method":"presolve","error_bound":0,"matching":[[0,0,7]]})");
  result.matching = {1};
  EXPECT_THROW(to_json(GraphFile{graph}, result), InvalidInput);
  const Agents agents{Covering({1, 3, 5}), {{2, "nurse"}}};
  EXPECT_PRED2(contains, to_svg(agents, solve(agents.covering)), "nurse 2");
  EXPECT_THROW(to_svg(agents, solve(Covering({1, 3}))), InvalidInput);
  EXPECT_THROW(to_svg(agents, CoveringResult{}), InvalidInput);
  EXPECT_THROW(to_json(Census{3}, CensusResult{}), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
