// The program from outside: its output, its exit statuses and its terminal.
#include <gtest/gtest.h>
#include <pty.h>

#include <array>
#include <csignal>
#include <nlohmann/json.hpp>

#include "support/oracles.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

TEST(Program, SolveWritesOneLineOfJson) {
  EXPECT_EQ(run_program("solve 1 3 5 --method algebraic --json").out,
            R"({"answer":"yes","method":"algebraic","error_bound":0,"schedule":[3,2,1,1,2,3]})"
            "\n");
  EXPECT_EQ(json_from("solve 2 3 5")["certificate"], R"({"kind":"prefix","agents":3})"_json);
  EXPECT_FALSE(json_from("solve 1 3 5 --decide").contains("schedule"));
  EXPECT_TRUE(json_from("solve 1 3 5 --seed random")["seed"].is_number());
  const nlohmann::json stats = json_from("solve 21x9 35x14 38x9 --method algebraic --stats");
  EXPECT_GT(stats["seconds"], 0);
  EXPECT_EQ(stats["plan"]["size"], 32);
  EXPECT_EQ(stats["kernel"], json_from("info")["kernel"]);
}

TEST(Program, StatsGiveTheTimeOfEachPhaseAndTheNodes) {
  // The relaxation takes half of each matching, and so leaves the budget to a search.
  const std::string graph = "left,right,cost,weight\na,x,0,9\nb,y,0,8\na,y,9,0\nb,x,8,1\n";
  const std::string question = "match - --minimize --target ..9 --stats";
  const nlohmann::json stats = nlohmann::json::parse(run_program(question + " --json", graph).out);
  EXPECT_GT(stats["phases"]["solving the relaxation"], 0);
  double total = 0;
  for (const double seconds : stats["phases"]) total += seconds;
  EXPECT_LE(total, stats["seconds"].get<double>() + 1e-8);
  EXPECT_GE(stats["nodes"], 1);
  const std::string text = run_program(question, graph).out;
  for (const char* part : {" s branching", "Nodes of the branch and bound: "})
    EXPECT_PRED2(contains, text, part);
  EXPECT_EQ(json_from("solve 1 3 5 --stats")["nodes"], 0);
}

TEST(Program, TextGivesTheAnswerWhyHowSureAndTheNames) {
  const std::string yes = run_program("solve --file -", "name,frequency\nann,1\n\"b\x1b\",3\ncy,5\n").out;
  for (const char* part : {"Yes: 3 agents", "Why:", "How sure: certain", "3 2 1 1 2 3", "ann", "b\\x1b"})
    EXPECT_PRED2(contains, yes, part);
  const std::string no = run_program("solve 12x6 25x4 28x6 29x8 --method algebraic").out;
  for (const char* part : {"No: 24 agents", "Why:", "wrong with probability at most"})
    EXPECT_PRED2(contains, no, part);
}

TEST(Program, TextStaysShortForAMillionAgents) {
  const Finished finished = run_program("solve 1000000x1000000");
  EXPECT_PRED2(contains, finished.out, "999990 more agents");
  EXPECT_LT(finished.out.size(), 1500U);
}

TEST(Program, OutputIsTheSameOnAnyThreadsAndAnyKernel) {
  std::string graph = "left,right,weight\n";
  for (int i = 0; i < 1600; ++i)
    graph +=
        std::to_string(i / 40) + ',' + std::to_string(i % 40) + ',' + std::to_string(i * i % 97 % 7) + '\n';
  for (const char* question :
       {"solve 34x11 42x11 51x12 60x14 --method algebraic",
        "solve 24x9 42x18 43x8 76x13 --method algebraic --json", "solve 24x9 42x18 43x8 76x13",
        "match - --target 120", "match - --counts 1:9,2:8 --json", "match - --spectrum"}) {
    const Finished expected = run_program(std::string(question) + " --threads 1", graph);
    ASSERT_EQ(expected.status, 0) << expected.err;
    for (const std::string kernel : json_from("info")["kernels"]) {
      for (const char* threads : {"2", "7"}) {
        EXPECT_EQ(run_program(question + std::string(" --threads ") + threads, graph, kernel.c_str()).out,
                  expected.out);
      }
    }
  }
}

TEST(Program, VerifyChecksSchedulesAndCertificates) {
  const std::string no = run_program("solve 2 3 5 --json").out;
  EXPECT_EQ(
      run_program("verify 2 3 4 8x2 11 13 15 --result -", run_program("solve 2 3 4 8 8 11 13 15 --json").out)
          .status,
      0);
  EXPECT_EQ(run_program("verify 2 3 5 --result -", no).status, 0);
  EXPECT_EQ(run_program("verify 1 3 5 --result -", no).status, 1);
  EXPECT_EQ(run_program(R"(verify 1 --schedule {"answer":"no","schedule":[1,1]})").status, 2);
  EXPECT_EQ(run_program("verify 1 --schedule [1,1] --prefix {}").status, 0);
  EXPECT_EQ(json_from("verify 1 3 5 --schedule 3,2,1,1,2,3"), R"({"valid":true})"_json);
  EXPECT_PRED2(contains, json_from("verify 1 3 5 --schedule 1,2,3,1,2,3", "", 1)["reason"], "agent 3");
  EXPECT_EQ(run_program("verify 1 --result -", R"({"answer":"no","schedule":[1,1]})").status, 1);
  EXPECT_EQ(run_program("verify 1 --result -", R"({"answer":"no"})").status, 2);
}

TEST(Program, ADualCertificateIsExplainedAndVerified) {
  const std::string agents = " 12x6 25x4 28x6 29x8";
  nlohmann::json result = json_from("solve" + agents);
  EXPECT_EQ(result["method"], "relaxation");
  EXPECT_EQ(result["certificate"]["kind"], "dual");
  EXPECT_EQ(json_from("verify --result -" + agents, result.dump())["valid"], true);
  EXPECT_EQ(json_from("verify --result - 11x6 24x4 27x6 28x8", result.dump(), 1)["valid"], false);
  result["certificate"]["first"][0] = -1;
  EXPECT_PRED2(contains, json_from("verify --result -" + agents, result.dump(), 1)["reason"], "slots 1 and");
  result["certificate"].erase("second");
  EXPECT_PRED2(contains, run_program("verify --result -" + agents, result.dump()).err,
               "a certificate must be");

  const std::string text = run_program("solve" + agents).out;
  for (const char* part : {"No: 24 agents", "for frequency 12", "How sure: certain", "price"})
    EXPECT_PRED2(contains, text, part);
}

TEST(Program, CertificatesForOtherNumbersOfVisitsAreExplainedAndVerified) {
  for (const auto& [no, yes, kind, words] :
       {std::array<std::string, 4>{" 2 3 5 9 17 33 65 129 257 --visits inf",
                                   " 2 3 5 8 17 33 65 129 257 --visits inf", "peeling", "Delete the slots"},
        {" 800x501 1150x499 --visits 3", " 600x501 1000x499 --visits 3", "slots", "verify checks them"}}) {
    const nlohmann::json result = json_from("solve" + no);
    EXPECT_EQ(result["certificate"]["kind"], kind);
    EXPECT_EQ(json_from("verify --result -" + no, result.dump())["valid"], true);
    EXPECT_EQ(json_from("verify --result -" + yes, result.dump(), 1)["valid"], false);
    EXPECT_PRED2(contains, run_program("solve" + no).out, words);
  }
}

TEST(Program, TheMarginComesBesideTheAnswer) {
  const nlohmann::json roomy = json_from("solve 1 1 1 --margin");
  EXPECT_EQ(roomy["margin"], 2);
  EXPECT_EQ(roomy["schedule"].size(), 6U);
  EXPECT_EQ(json_from("solve 1 3 5 --margin")["margin"], 0);
  EXPECT_PRED2(contains, run_program("solve 1 1 1 --margin").out, "could be 2 slots longer");
  EXPECT_PRED2(contains, run_program("solve 1 1 9 --margin").out, "every recovery is 4 slots shorter");
  const nlohmann::json limited = json_from("solve 156x19 160x23 175x22 --margin --memory-limit 1K", "", 3);
  EXPECT_EQ(limited["answer"], "no");
  EXPECT_TRUE(limited.at("margin").is_null());
  EXPECT_PRED2(contains, limited["margin_reason"], "memory limit");
}

TEST(Program, MatchNamesVerticesAndColoursAsTheFileDoes) {
  const std::string table = "left,right,colour\n\"a\"\"\\\",x,red\nb,y,\"b,l:u\"\n\"a\"\"\\\",y,7\nb,x,7\n";
  EXPECT_EQ(json_from("match - --counts red:1", table)["matching"],
            R"([["a\"\\","x","red"],["b","y","b,l:u"]])"_json);
  EXPECT_EQ(json_from("match - --counts 7.0:2,red:0", table)["matching"],
            R"([["a\"\\","y",7],["b","x",7]])"_json);
  EXPECT_PRED2(contains, json_from("match - --counts green:1", table)["reason"], "colour \"green\"");
  EXPECT_PRED2(contains, run_program("match - --counts Red:1", table).err, "the file spells it \"red\"");
  EXPECT_EQ(json_from("match - --scale 10 --target -15", "p edge 2 1\ne 2 1 -1.5\n")["matching"],
            R"([[2,1,-15]])"_json);
  EXPECT_EQ(json_from("match -", "p edge 2 1\ne 2 1 -.5\n")["matching"], R"([[2,1,-0.5]])"_json);
  EXPECT_EQ(json_from("match -", "c target 3\np edge 2 1\ne 2 1 4\n")["answer"], "no");
  EXPECT_EQ(json_from("match -", "p edge 0 0\n")["matching"], nlohmann::json::array());
}

TEST(Program, ASpectrumIsDrawnAsRangesAndGaps) {
  const std::string graph = "p edge 2 4\ne 1 2 -2\ne 1 2 0\ne 1 2 2\ne 1 2 10\n";
  EXPECT_EQ(json_from("match - --spectrum", graph)["weights"], "[-2,0,2,10]"_json);
  const std::string text = run_program("match - --spectrum", graph).out;
  for (const char* part :
       {"-2 ###...# 10", "Ranges, in steps of 2:\n  -2..2, 10\n", "Gaps, in steps of 2:\n  4..8\n"}) {
    EXPECT_PRED2(contains, text, part);
  }
  EXPECT_EQ(json_from("match - --spectrum", "p edge 3 0\n")["weights"], nlohmann::json::array());
}

TEST(Program, InspectShowsThePlanThatSolveFollows) {
  const nlohmann::json inspected = json_from("inspect 34x11 42x11 51x12 60x14");
  EXPECT_EQ(inspected["plan"],
            json_from("solve 34x11 42x11 51x12 60x14 --method algebraic --decide --stats")["plan"]);
  EXPECT_EQ(inspected["fits"], true);
  EXPECT_GT(inspected["estimated_seconds"], 0);
  EXPECT_FALSE(inspected.contains("answer"));
  EXPECT_PRED2(contains, json_from("inspect 34x11 42x11 51x12 60x14 --memory-limit 1K")["reason"],
               "memory limit");
  EXPECT_EQ(json_from("inspect 100x20 115x22 122x22 128x22 134x22 150x20 --threads 1 --time-limit 1")["fits"],
            false);
  EXPECT_PRED2(contains, run_program("inspect 34x11 42x11 51x12 60x14").out, "Estimate: ");
  EXPECT_PRED2(contains, run_program("inspect --graph - --target 3", "p edge 2 1\ne 1 2\n").out,
               "none is needed");
}

TEST(Program, BadUsageExitsWithTwoAndSaysWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "no command"},
      {"slove 1", "\"slove\" is not a command"},
      {"solve", "no agents"},
      {"solve 1 2.5", "argument 2: frequency \"2.5\" is not a whole number"},
      {"solve 1 -3", "argument 2: frequency \"-3\" must be at least 1"},
      {"solve 1 --file f", "excludes"},
      {"solve --file missing", "cannot read missing"},
      {"solve --file .", "cannot read ."},
      {"solve --file /dev/zero", "not text"},
      {"solve 1 --jsno", "--jsno"},
      {"solve 1 --method magic", "--method takes"},
      {"solve 1 3 5 --method greedy", "at most two"},
      {"solve 1 --threads 0", "--threads takes"},
      {"solve 1 --seed -1", "--seed takes"},
      {"solve 1 --error 0", "--error takes"},
      {"solve 1 --time-limit 5m", "--time-limit takes"},
      {"solve 1 --memory-limit lots", "--memory-limit takes"},
      {"solve agents.csv", "A file needs --file"},
      {"verify 1", "nothing to check"},
      {"verify 1 --result -", "the result is empty"},
      {"verify 1 --schedule 1,one", "--schedule: \"one\""},
      {"match - --target 1 --spectrum", "excludes"},
      {"inspect 1 --spectrum", "requires --graph"},
      {"match - --counts red", "--counts takes"}};
  for (const auto& [arguments, complaint] : cases) {
    const Finished finished = run_program(arguments);
    EXPECT_EQ(finished.status, 2) << arguments;
    EXPECT_EQ(finished.out, "");
    EXPECT_PRED2(contains, finished.err, complaint);
  }
  EXPECT_PRED2(contains, run_program("solve 1", "", "mmx").err, "can run only");
}

TEST(Program, AddsItsFlagsToTheLibrarysMessages) {
  const std::string real = "%%MatrixMarket matrix array real general\n1 1\n0.5\n";
  expect_parts(run_program("match - --spectrum", real), 2, {"standard input:3: weight", "--scale"});
  expect_parts(run_program("match - --general", ",x,y\na,1,2\n"), 2, {"--general"});
  expect_parts(run_program("match -", "c target 1\nc target 2\np edge 0 0\n"), 2, {"--target"});
  expect_parts(run_program("solve --file -", "frequency,note\n1,x\n"), 0,
               {"pinmatch: standard input:1: warning: column"});
}

TEST(Program, ALimitExitsWithThree) {
  EXPECT_EQ(json_from("solve 56x19 60x23 75x22 --method algebraic --memory-limit 10K", "", 3)["answer"],
            "unknown");
}

TEST(Program, HelpShowsExamples) {
  for (const std::string command : {"", "solve", "verify", "match", "inspect", "info"}) {
    const Finished finished = run_program(command + " --help");
    EXPECT_EQ(finished.status, 0);
    EXPECT_PRED2(contains, finished.out, " pinmatch " + command);
    EXPECT_PRED2(contains, finished.out, "Example");
  }
}

TEST(Program, OnATerminalItShowsTheTimeLeftAndEndsByCtrlC) {
  int terminal = -1;
  const pid_t child = forkpty(&terminal, nullptr, nullptr, nullptr);
  ASSERT_GE(child, 0);
  if (child == 0) {
    std::signal(SIGINT, SIG_DFL);
    execl(PINMATCH_PROGRAM, "pinmatch", "solve", "100x20 115x22 122x22 128x22 134x22 150x20",
          "--method=algebraic", nullptr);
    _exit(127);
  }
  std::string screen;
  std::array<char, 256> chunk{};
  bool is_interrupted = false;
  for (ssize_t size = 0; (size = read(terminal, chunk.data(), chunk.size())) > 0;) {
    screen.append(chunk.data(), static_cast<std::size_t>(size));
    if (!is_interrupted && contains(screen, " left")) is_interrupted = write(terminal, "\x03", 1) == 1;
  }
  int status = 0;
  waitpid(child, &status, 0);
  close(terminal);
  EXPECT_PRED2(contains, screen, "deciding [");
  EXPECT_TRUE(screen.ends_with("   \r")) << "the bar is wiped";
  EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
}

}  // namespace
}  // namespace pinmatch::test
