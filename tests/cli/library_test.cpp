// Whatever the program can answer, a user of the library can ask, and gets the same bytes.
#include <gtest/gtest.h>

#include "pinmatch/io.hpp"
#include "pinmatch/pinmatch.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

void expect_line(const std::string& arguments, const std::string& input, const std::string& line) {
  EXPECT_EQ(run_program(arguments + " --json", input).out, line + '\n') << arguments;
}

TEST(Library, AnswersAboutAgentsAsTheProgramDoes) {
  for (const std::string text : {"name,frequency\nann,1\nbo,3\ncy,5\n", "12x6 25x4 28x6 29x8",
                                 R"({"frequencies":[2,4,7,7],"visits":"inf"})"}) {
    const Agents agents = read_agents({text});
    const CoveringResult result = solve(agents.covering);
    expect_line("solve --file -", text, to_json(result));
    expect_line("solve --file - --margin", text, to_json(solve_with_margin(agents.covering)));
    EXPECT_EQ(run_program("solve --file - --svg -", text).out,
              result.schedule.empty() ? "" : to_svg(agents, result));
  }
  expect_line("rn3dm 5 6 7 11 11", "", to_json(solve(read_rn3dm({"5 6 7 11 11"}))));
}

TEST(Library, AnswersAboutGraphsAsTheProgramDoes) {
  const std::string table = "left,right,weight,colour\na,x,1.5,red\nb,y,2,blue\na,y,3,red\nb,x,0.5,red\n";
  ReadOptions options;
  options.scale = 2;
  const GraphFile weighted = read_graph({table}, options);
  expect_line("match - --scale 2 --target 7", table, to_json(weighted, match(weighted.graph, Weight{7})));
  expect_line("match - --scale 2 --spectrum", table, to_json(spectrum(weighted.graph)));
  options.values = ReadOptions::Values::colours;
  const GraphFile coloured = read_graph({table}, options);
  expect_line("match - --counts red:2", table,
              to_json(coloured, match(coloured.graph, coloured.counts({{"red", 2}}))));
  options = {};
  options.values = ReadOptions::Values::stated;
  const std::string long_weights =
      run_program("reduce covering-to-ewpm 1 3 5 7 9 11 13 15 17 19 21 23 25 27 29 31 33 35").out;
  const GraphFile image = read_graph({long_weights}, options);
  expect_line("match -", long_weights, to_json(image, match(image.graph, image.digits.value())));
}

TEST(Library, CountsGeneratesAndForecastsAsTheProgramDoes) {
  const Census which{8, 2, 3, true, 1, 2};
  expect_line("census --agents 8 --max-distinct 3 --tight --shard 2/2", "", to_json(which, census(which)));
  const Covering third = generate({Family::planted, 40, 3, 7}, 2);
  const std::string generated =
      run_program("generate --family planted --agents 40 --distinct 3 --seed 7 --count 3 --shard 3/3").out;
  EXPECT_EQ(to_json(solve(read_agents({generated}).covering)), to_json(solve(third)));
  const PlanSummary plan = forecast(Covering({34, 42, 51, 60}, {11, 11, 12, 14})).plan.value();
  const nlohmann::json inspected = json_from("inspect 34x11 42x11 51x12 60x14")["plan"];
  EXPECT_EQ(inspected["points"], plan.points);
  EXPECT_EQ(inspected["prime"], plan.prime);
}

}  // namespace
}  // namespace pinmatch::test
