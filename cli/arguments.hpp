// The command line, parsed and checked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/failure.hpp"
#include "cli/output/output.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::cli {

struct Arguments {
  ExitStatus (*command)(const Arguments&, Output&) = nullptr;
  Options options;
  bool json = false;
  bool stats = false;
  bool quiet = false;
  bool has_random_seed = false;

  std::vector<std::string> agents;
  std::optional<std::string> file;
  std::optional<std::int64_t> visits;

  // solve
  bool margin = false;

  // verify and reduce normal-form
  std::optional<std::string> result_file;
  std::optional<std::string> schedule;
  std::optional<std::string> prefix;
  bool rn3dm = false;

  // match, inspect and reduce
  std::optional<std::string> graph;
  std::optional<std::int64_t> target;
  std::optional<std::string> counts;
  bool spectrum = false;
  bool general = false;
  std::int64_t scale = 1;
};

// Nothing if the help or the version was asked for, and has been written.
std::optional<Arguments> parse_arguments(int count, const char* const* words, Output& output);

}  // namespace pinmatch::cli
