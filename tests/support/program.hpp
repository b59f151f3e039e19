// Runs the built program. Tests that need a shell are in cli/shell.
#pragma once

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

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

// The arguments are separated by spaces, and `input` is on standard input. `kernel` is for PINMATCH_KERNEL.
inline Finished run_program(const std::string& arguments, const std::string& input = "",
                            const char* kernel = nullptr) {
  std::string folder = std::filesystem::temp_directory_path() / "pinmatch-test-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  std::ofstream(folder + "/.in") << input;
  std::istringstream text(arguments);
  std::vector<std::string> words{PINMATCH_PROGRAM};
  for (std::string word; text >> word;) words.push_back(word);
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  const pid_t child = fork();
  if (child == 0) {
    if (kernel != nullptr) setenv("PINMATCH_KERNEL", kernel, 1);
    if (chdir(folder.c_str()) == 0 && dup2(open(".in", O_RDONLY), 0) == 0 &&
        dup2(creat(".out", 0600), 1) == 1 && dup2(creat(".err", 0600), 2) == 2)
      execv(pointers[0], pointers.data());
    _exit(127);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child) throw std::runtime_error("cannot run the program");
  Finished finished{WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                    text_of_file(folder + "/.out"), text_of_file(folder + "/.err")};
  std::filesystem::remove_all(folder);
  return finished;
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
