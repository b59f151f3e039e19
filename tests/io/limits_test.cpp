#include "io/readers/limits.hpp"

#include <gtest/gtest.h>

namespace pinmatch::test {
namespace {

TEST(InputLimits, OnlyEntriesCount) {
  const auto passes = [](const std::string& text, const auto& refuse) {
    try {
      refuse(io::Source::from_text(text), 3);
      return true;
    } catch (const ReadError&) {
      return false;
    }
  };
  const auto refuse_table = [](const io::Source& source, std::int64_t most) {
    io::refuse_long_table(source, source.text(), most);
  };
  EXPECT_TRUE(passes("[ 1.0e+0, 2x7 ; 3 ] # 4 5\n", io::refuse_long_list));
  EXPECT_FALSE(passes("1 2,3\n4", io::refuse_long_list));
  EXPECT_TRUE(passes(R"({"a":[1,2,3],"b":[[1,2,3],[4,5,6]]})", io::refuse_long_json_list));
  EXPECT_FALSE(passes("[1,2,3,4]", io::refuse_long_json_list));
  EXPECT_TRUE(passes("1,1\n\n\n2,2\n3,3\n\n", refuse_table));
  EXPECT_FALSE(passes("1\n2\n3\n4", refuse_table));
}

}  // namespace
}  // namespace pinmatch::test
