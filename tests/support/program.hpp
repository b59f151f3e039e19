// Runs the built program as a user's shell would.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

#include "support/oracles.hpp"

namespace pinmatch::test {

inline std::string text_of_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

struct Finished {
  int status;
  std::string out;
  std::string err;
};

// In `script`, $pinmatch is the program. It runs in an empty folder, with `input` on standard input.
inline Finished run_shell(const std::string& script, const std::string& input = "") {
  std::string folder = std::filesystem::temp_directory_path() / "pinmatch-test-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  std::ofstream(folder + "/.in") << input;
  std::ofstream(folder + "/.script") << script;
  const std::string command = "cd '" + folder +
                              "' && ln -s '" PINMATCH_PROGRAM
                              "' .pinmatch && pinmatch=./.pinmatch bash .script <.in >.out 2>.err";
  const int status = std::system(command.c_str());
  Finished finished{WEXITSTATUS(status), text_of_file(folder + "/.out"), text_of_file(folder + "/.err")};
  std::filesystem::remove_all(folder);
  return finished;
}

inline Finished run_program(const std::string& arguments, const std::string& input = "") {
  return run_shell("$pinmatch " + arguments, input);
}

inline nlohmann::json json_from(const std::string& arguments, const std::string& input = "", int status = 0) {
  const Finished finished = run_program(arguments + " --json", input);
  EXPECT_EQ(finished.status, status) << finished.err;
  EXPECT_EQ(finished.out.find('\n'), finished.out.size() - 1);
  return nlohmann::json::parse(finished.out);
}

inline void expect_parts(const Finished& finished, int status, std::initializer_list<const char*> parts) {
  EXPECT_EQ(finished.status, status) << finished.out << finished.err;
  for (const char* part : parts) EXPECT_PRED2(contains, finished.out + finished.err, part);
}

}  // namespace pinmatch::test
