#include <gtest/gtest.h>

#include <numeric>

#include "cli/output/timeline.hpp"
#include "pinmatch/solve.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

// A row for each agent: # is a visit and - is recovery.
std::string sketch(const Covering& covering, const Schedule& prefix, const Schedule& schedule) {
  const cli::Timeline timeline = cli::timeline_of(covering, prefix, schedule);
  std::string text;
  for (const cli::Timeline::Row& row : timeline.rows) {
    std::string line(static_cast<std::size_t>(timeline.slots), '.');
    for (const std::int64_t slot : row.lanes.at(0).visits) line.at(static_cast<std::size_t>(slot)) = '#';
    for (const auto [begin, end] : row.lanes.at(0).recoveries)
      std::fill(line.begin() + begin, line.begin() + end, '-');
    text += line + ' ';
  }
  return text;
}

TEST(Picture, RecoveriesComeBeforeLaterVisitsAndWrapAroundACycle) {
  EXPECT_EQ(sketch(Covering({1, 2, 5}), {}, {3, 2, 1, 1, 2, 3}), "..##.. .#-.#. #----# ");
  Covering endless({2, 3, 4, INT64_MAX});
  endless.set_visits(Covering::forever);
  EXPECT_EQ(sketch(endless, {}, {1, 2, 1, 3}), "#-#- .#-- ---# .... ");
  Covering varying({1, 3});
  varying.set_switch(2, Covering({INT64_MAX, 1}));
  EXPECT_EQ(sketch(varying, {2, 1, 1}, {2}), ".##- #--# ");
}

TEST(Picture, ManyAgentsShareRowsAndItsSizeIsBounded) {
  const auto timeline = [](const Covering& covering) {
    return cli::timeline_of(covering, {}, solve(covering).schedule);
  };
  const cli::Timeline all = timeline(Covering({600, 300}, {200, 300}));
  ASSERT_EQ(all.rows.size(), 2U);
  EXPECT_EQ(all.rows[0].least_frequency, 300);
  EXPECT_EQ(all.rows[0].lanes.size(), 300U);
  EXPECT_EQ(all.slots, 1000);

  const cli::Timeline sampled = timeline(Covering({5, 90'000}, {3, 99'997}));
  EXPECT_EQ(sampled.rows.at(0).lanes.size(), 3U);
  EXPECT_EQ(sampled.rows.at(1).lanes.size(), 999U);
  for (const auto& lane : sampled.rows[1].lanes) EXPECT_EQ(lane.visits.size(), 2U);

  std::vector<std::int64_t> distinct(500);
  std::iota(distinct.begin(), distinct.end(), 1);
  EXPECT_EQ(timeline(Covering(distinct)).rows.size(), 16U);
  Covering long_one({2, 2});
  long_one.set_visits(100'000);
  EXPECT_EQ(timeline(long_one).slots, 256);
}

TEST(Picture, NamesStayText) {
  const std::string name = "</text><script>a&b</script>]]>\"'\xc3\xab";
  const Finished finished = run_shell(
      R"x($pinmatch solve --file - --svg p.svg >/dev/null &&
          xmllint --xpath 'concat(count(//*[local-name()="script"]), " ", (//*[local-name()="title"])[2])' p.svg)x",
      "name,frequency\n" + name + ",1\n\"\x01\xef\xbf\xbf\n--\",3\n,5\n");
  EXPECT_EQ(finished.out, "0 " + name + ": agent 1, frequency 1\n") << finished.err;
}

TEST(Picture, ReplacesOnlyAPictureAndOnlyWithAWholeOne) {
  expect_parts(run_shell("echo 1 3 5 > a; $pinmatch solve --file a --svg a; s=$?; cat a; exit $s"), 2,
               {"not a picture", "1 3 5"});
  expect_parts(run_shell("cat > a; $pinmatch solve 1 --svg a", "<!DOCTYPE html><html><svg ></svg></html>"), 2,
               {"not a picture"});
  expect_parts(run_shell("cat > a; chmod 600 a; $pinmatch solve 1 --svg a && stat -c %A a",
                         "<?xml ?>\n<!-- > --><svg\n/>"),
               0, {"-rw-------"});
  expect_parts(run_program("solve 1 3 5 --svg --json"), 2, {"--svg needs a value"});
  expect_parts(run_program("solve 1 3 5 --svg none/p.svg"), 2, {"cannot write none/p.svg"});
  expect_parts(run_program("solve 1 3 5 --svg /dev/full --json"), 2, {"\"yes\"", "No space"});
  expect_parts(run_shell("$pinmatch solve 4 4 4 --svg p.svg && [ ! -e p.svg ]"), 0,
               {"no picture is written"});
  expect_parts(run_shell("$pinmatch solve 1 3 5 --svg p.svg; (ulimit -f 2; $pinmatch solve 40x40 --json "
                         "--svg p.svg); cat p.svg; echo *"),
               0, {"File too large", "3 agents can cover all 6 slots.</title>", "\np.svg\n"});
  expect_parts(run_program("solve 1 3 5 --svg p.svg --decide"), 2, {"excludes"});
  const Finished piped = run_program("solve 1 3 5 --svg -");
  EXPECT_TRUE(piped.out.starts_with("<svg") && piped.out.ends_with("</svg>\n") &&
              piped.err.starts_with("Yes"));
}

}  // namespace
}  // namespace pinmatch::test
