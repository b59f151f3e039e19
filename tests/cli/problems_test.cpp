// The program on the problems beside two visits and matching, and on the reductions between them.
#include <gtest/gtest.h>

#include "support/oracles.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

constexpr const char* varying =
    R"({"frequencies":[3,3],"counts":[1,2],"visits":"inf","switch_after":3,"later_frequencies":[1,9]})";

// Each command reads what the one before it wrote.
Finished run_chain(std::initializer_list<std::string> commands) {
  Finished finished{};
  for (const std::string& command : commands) finished = run_program(command, finished.out);
  return finished;
}

std::string odd_numbers_to(int last) {
  return last == 1 ? "1" : odd_numbers_to(last - 2) + " " + std::to_string(last);
}

TEST(Problems, EachResultPassesVerify) {
  for (const std::string instance : {"2 3 5 6x2 7 9 --visits 3", "1 3 --visits 4", "9 9 --visits 1",
                                     "2 4 7x2 --visits inf", "2 3 7 --visits INF", varying})
    expect_parts(run_chain({"solve --json " + instance, "verify --result - " + instance}), 0, {"Valid"});
  expect_parts(run_chain({"rn3dm 5 6 7 11x2 --json", "verify 11 5 6 7 11 --result -"}), 0, {"Valid"});
  expect_parts(run_chain({"rn3dm 1 1 4 --json", "verify 1 1 4 --rn3dm --result -"}), 0, {"Valid"});
  expect_parts(run_chain({"rn3dm 1 3 --json", "verify 2 2 --result -"}), 1, {"Invalid"});
  expect_parts(run_program("verify 2 4 4 --schedule 1,2,1,3"), 1, {"needs --visits"});
  expect_parts(run_program("verify 2 4 4 --visits inf --schedule 1,2,1"), 1, {"Invalid"});
  expect_parts(run_program("verify --file - --prefix 1,2,3,1,2,3 --schedule 1", varying), 0, {"Valid"});
  expect_parts(run_program("verify --file - --prefix 1,2,3 --schedule 1", varying), 1,
               {"agent 1 has slots 4 and 5"});
}

TEST(Problems, TheTextFitsTheProblem) {
  expect_parts(run_program("solve 2 2 --visits 3"), 0, {"all 6 slots", "1 2 1 2 1 2", "last  least gap"});
  expect_parts(run_program("solve 2 4 4 --visits inf"), 0, {"every slot forever", "cycle of 4 slots"});
  expect_parts(run_program("solve 2 3 7 --visits inf"), 0, {"No:", "41/42"});
  expect_parts(run_program("solve 2 3 3 4 --visits inf --decide"), 0, {"Yes:", "1.2645"});
  expect_parts(run_program("solve --file -", varying), 0,
               {"each of the first", "Then a cycle of 1 slot:", "later"});
  expect_parts(run_program("rn3dm 5 6 7 11 11"), 0, {"Yes:", "1..5", "  14\n"});
  expect_parts(run_program("rn3dm 1 2"), 0, {"No:", "not a multiple of 2"});
}

TEST(Problems, InspectGivesTheExactDensityAndTheBoundsThatApply) {
  const nlohmann::json twice = json_from("inspect 6x6");
  EXPECT_EQ(twice["density"], "1");
  EXPECT_EQ(twice["lower_threshold"]["met"], true);
  EXPECT_TRUE(twice["upper_threshold"].is_null());
  EXPECT_EQ(twice["prefix_bound"], R"({"agents":6,"room":0,"met":true})"_json);
  const nlohmann::json forever = json_from("inspect 2 3 5 --visits inf");
  EXPECT_EQ(forever["density"], "31/30");
  EXPECT_EQ(forever["visits"], "inf");
  EXPECT_EQ(forever["upper_threshold"]["met"], false);
  EXPECT_TRUE(forever["prefix_bound"].is_null());
  EXPECT_TRUE(json_from("inspect 9 --visits 1")["lower_threshold"].is_null());
  expect_parts(run_program("inspect 1 1 9 --visits 3"), 0, {"19/9", "missed by 10 at j = 1"});
}

TEST(Problems, WhatReduceWritesTheOtherCommandsRead) {
  EXPECT_EQ(run_program("reduce rn3dm-to-covering 5 6 7 11 11").out, "2 3 4 8x2 11 13 15\n");
  EXPECT_EQ(json_from("reduce covering-to-variable 1 3"),
            R"({"frequencies":[1,3,5],"visits":"inf","switch_after":2,"later_frequencies":[6,6,1]})"_json);
  EXPECT_EQ(run_program("reduce normal-form 1 1 2 --schedule 1,1,3,2,3,2").out, "1,2,3,1,3,2\n");
  const std::string to_simple = "reduce ewpm-to-simple -";
  const std::string to_em = "reduce ewpm-to-em -";
  expect_parts(run_chain({"reduce rn3dm-to-covering 1 3 --json", "reduce covering-to-ewpm --file -",
                          to_simple, to_em, "match -"}),
               0, {"Yes:"});
  expect_parts(run_chain({"reduce covering-to-ewpm 2 3", to_simple, to_em, "match -"}), 0, {"No:"});
  EXPECT_EQ(
      run_program("reduce ewpm-to-simple - --target 7", "left,right,weight\n\"a\np\",b,5\n\"a\np\",b,7\n")
          .out,
      "c node 1 is the left vertex a\\x0ap\nc node 3 is the right vertex b\nc target 7\np asn 4 4\nn 1\nn "
      "2\na 1 3 5\na 1 4 7\na 2 4 0\na 2 3 0\n");
}

TEST(Problems, MatchReadsWeightsPastSixtyFourBitsIfTheyArePowers) {
  const std::string graph = run_program("reduce covering-to-ewpm " + odd_numbers_to(35)).out;
  const Finished yes = run_program("match - --json", graph);
  expect_parts(yes, 0, {R"("answer":"yes")", "[1,36,5480386857784802185939]"});
  expect_parts(run_chain({"reduce covering-to-ewpm " + odd_numbers_to(33) + " 36", "match -"}), 0, {"No:"});
  expect_parts(run_program("reduce ewpm-to-em -", graph), 2, {"overflows 64 bits"});
  expect_parts(run_program("match -", "c target 99999999999999999999\np edge 2 1\ne 1 2 3\n"), 2,
               {"powers of 2"});
}

TEST(Problems, BadUsageSaysWhy) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"solve 1 --visits 0", "or inf"},
      {"solve 1 --visits 3 --method greedy", "only for two visits"},
      {"solve 1 --visits 1 --margin", "no margin"},
      {"solve --file - --visits 3", "asked for; leave out one of them (see --visits)"},
      {"rn3dm 1 0", "must be at least 1"},
      {"rn3dm one", "not a number"},
      {"rn3dm", "no numbers"},
      {"reduce", "no reduction given"},
      {"reduce covering-to-sat 1", "covering-to-ewpm"},
      {"reduce covering-to-ewpm --file -", "only for two visits"},
      {"reduce covering-to-ewpm 1 --json", "DIMACS"},
      {"reduce covering-to-ewpm 1x1000000", "past the limit"},
      {"reduce normal-form 2 2 --schedule 1,1,2,2", "not a solution"}};
  for (const auto& [arguments, complaint] : cases)
    expect_parts(run_program(arguments, varying), 2, {complaint});
  expect_parts(run_program("reduce ewpm-to-em -", "p edge 2 1\ne 1 2\n"), 2, {"no target"});
}

}  // namespace
}  // namespace pinmatch::test
