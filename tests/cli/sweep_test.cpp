// batch, census and generate from outside. Most of their tests are in shell/.
#include <gtest/gtest.h>

#include "support/program.hpp"

namespace pinmatch::test {
namespace {

std::vector<nlohmann::json> records_in(const std::string& text) {
  std::vector<nlohmann::json> records;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) records.push_back(nlohmann::json::parse(line));
  return records;
}

TEST(BatchCommand, EachLineGetsSolvesResultOrAnErrorAndTheRestGoOn) {
  const Finished finished = run_program("batch - --margin", R"(# a comment
1 3 5

{"id":"a\"b","frequencies":[2,4,4],"visits":"inf"}
1 three
{"id":123456789012345678901234567890,"frequencies":[0]}
[2, 3, 5])");
  expect_parts(finished, 2, {"2 of 5 lines were refused", R"("id":123456789012345678901234567890,)"});
  std::vector<nlohmann::json> records = records_in(finished.out);
  ASSERT_EQ(records.size(), 5U);
  EXPECT_EQ(records[1]["id"], "a\"b");
  EXPECT_EQ(records[2]["line"], 5);
  EXPECT_PRED2(contains, records[2]["error"], "\"three\" is neither");
  EXPECT_EQ(records[4]["line"], 7);
  records[4].erase("line");
  records[4].erase("check");
  EXPECT_EQ(records[4], json_from("solve 2 3 5 --margin"));
  EXPECT_EQ(run_program("batch -").out, "");
}

TEST(CensusCommand, GivesTheKnownCounts) {
  EXPECT_EQ(json_from("census --agents 9 --tight")["yes"], 26231);  // OEIS A019589
  EXPECT_EQ(json_from("census --agents 5 --visits 3 --threads 3")["yes"], 280);
}

TEST(Sweeps, BadUsageSaysWhy) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"batch", "required"},
      {"batch - --resume", "--output"},
      {"batch - --shard 4/3", "I/N"},
      {"batch .", "directory"},
      {"batch - --output no/such", "cannot write"},

      {"census --agents 99", "--max-distinct"},
      {"census --agents 3 --visits inf", "finite"},
      {"census --agents 3 --visits 3 --method greedy", "only for two"},
      {"census --agents 3 --list all", "yes, no"},
      {"generate --family easy --agents 3", "many-frequencies"},
      {"generate --family tight --agents 3 --distinct 4", "more than"}};
  for (const auto& [arguments, complaint] : cases)
    expect_parts(run_program(arguments, "1\n"), 2, {complaint});
}

}  // namespace
}  // namespace pinmatch::test
