#include "cli/input/limits.hpp"

#include <gtest/gtest.h>

#include "cli/failure.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

TEST(InputLimits, OnlyEntriesCount) {
  const auto passes = [](const std::string& text, const auto& refuse) {
    try {
      refuse(cli::Source::from_text(text), 3);
      return true;
    } catch (const cli::Failure&) {
      return false;
    }
  };
  const auto refuse_table = [](const cli::Source& source, std::int64_t most) {
    cli::refuse_long_table(source, source.text(), most);
  };
  EXPECT_TRUE(passes("[ 1.0e+0, 2x7 ; 3 ] # 4 5\n", cli::refuse_long_list));
  EXPECT_FALSE(passes("1 2,3\n4", cli::refuse_long_list));
  EXPECT_TRUE(passes(R"({"a":[1,2,3],"b":[[1,2,3],[4,5,6]]})", cli::refuse_long_json_list));
  EXPECT_FALSE(passes("[1,2,3,4]", cli::refuse_long_json_list));
  EXPECT_TRUE(passes("1,1\n\n\n2,2\n3,3\n\n", refuse_table));
  EXPECT_FALSE(passes("1\n2\n3\n4", refuse_table));
}

// The entries alone would take several times the cap.
TEST(InputLimits, AreEnforcedUnderAMemoryCap) {
  const std::string cap = "ulimit -v 600000; ";
  const std::string entries = " | head -c 200000200; } | ";
  for (const auto& [input, command] :
       {std::pair{"{ yes '1 2'" + entries, "solve --file -"},
        {"{ echo frequency; yes $'1\\n2'" + entries, "solve --file -"},
        {R"({ echo '{"frequencies":['; yes 1,2,1,2, | tr -d '\n')" + entries, "solve --file -"},
        {"echo 1x60000000 2x60000000 | ", "solve --file -"},
        {"echo p edge 4 100000001 | ", "match -"},
        {"printf '%%%%MatrixMarket matrix array real general\\n10001 10000\\n' | ", "match -"}})
    expect_parts(run_shell(cap + input + "$pinmatch " + command), 2, {"100000000"});
}

TEST(InputLimits, WhatDoesNotFitIsAnErrorUnderAMemoryCap) {
  const std::string cap = "ulimit -v 100000; ";
  expect_parts(run_shell(cap + "yes 1 | $pinmatch solve --file -"), 2, {"does not fit in the memory"});
  expect_parts(
      run_shell(
          cap +
          R"({ echo '{"frequencies":['; yes 1,2, | head -n 3000000; echo '1]}'; } | $pinmatch solve --file -)"),
      3, {"out of memory"});
  // There is no room for so many stacks, so fewer threads do the work.
  expect_parts(run_shell(cap + "echo 1 3 5 | $pinmatch batch - --threads 64"), 0, {"[3,2,1,1,2,3]"});
}

}  // namespace
}  // namespace pinmatch::test
