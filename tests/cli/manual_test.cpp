#include <gtest/gtest.h>

#include <map>

#include "support/program.hpp"

namespace pinmatch::test {
namespace {

const std::filesystem::path source_folder = PINMATCH_SOURCE;

// In a stand-in for the checkout. The scripts would build in the real one, so they are real only if that is
// this build.
std::string in_checkout(const std::string& commands) {
  const bool is_own_build = std::filesystem::path(PINMATCH_PROGRAM) == source_folder / "build/pinmatch";
  const std::string run = is_own_build ? "'" PINMATCH_SOURCE "/scripts/run'" : "build/pinmatch";
  return "set -e -o pipefail; mkdir build; ln -s ../.pinmatch build/pinmatch; ln -s '" PINMATCH_SOURCE
         "/examples' .\n"
         "scripts/run() { " +
         run +
         " \"$@\"; }\n"
         "scripts/test() { [ -x '" PINMATCH_SOURCE "/scripts/test' ]; }\n" +
         commands;
}

TEST(Manual, TheReadmesCommandsRunAndGiveWhatItShows) {
  std::istringstream readme(text_of_file(source_folder / "README.md"));
  std::map<std::string, std::vector<std::string>> blocks;  // by language
  std::string* block = nullptr;
  for (std::string line; std::getline(readme, line);) {
    if (line.starts_with("```")) {
      block = block == nullptr ? &blocks[line.substr(3)].emplace_back() : nullptr;
    } else if (block != nullptr) {
      *block += line + '\n';
    }
  }
  ASSERT_GE(blocks["sh"].size(), 2U);
  std::string shown;
  for (const std::string& commands : blocks["sh"]) {
    const Finished finished = run_shell(in_checkout(commands + "cat *.svg || true"));
    EXPECT_EQ(finished.status, 0) << commands << finished.err;
    shown += finished.out;
  }
  for (const std::string& output : blocks["text"]) EXPECT_PRED2(contains, shown, output);
  EXPECT_PRED2(contains, shown, text_of_file(source_folder / "docs/schedule.svg"));
}

TEST(Manual, EveryLinkLeadsToAFileAndAHeading) {
  std::vector<std::filesystem::path> pages{source_folder / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_folder / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t links = 0;
  for (const std::filesystem::path& page : pages) {
    const std::string text = text_of_file(page);
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
      if (text[at - 1] == '[' || text[at - 1] == '&') continue;  // a lambda
      ++links;
      const std::size_t hash = std::min(link.find('#'), link.size());
      const std::filesystem::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
      ASSERT_TRUE(std::filesystem::exists(target)) << page << ' ' << link;
      if (hash == link.size()) continue;
      std::string headings = text_of_file(target);
      for (char& c : headings)
        c = c == ' ' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
      EXPECT_TRUE(contains(headings, "#-" + link.substr(hash + 1) + '\n')) << page << ' ' << link;
    }
  }
  EXPECT_GT(links, 30U);
}

}  // namespace
}  // namespace pinmatch::test
