// What `match` is asked, and `inspect` plans for: a graph and a goal.
#pragma once

#include <cstdint>
#include <optional>

#include "cli/arguments.hpp"
#include "cli/input/graph.hpp"
#include "engine/matching/match.hpp"

namespace pinmatch::cli {

class Question {
 public:
  explicit Question(const Arguments& arguments);
  Question(const Question&) = delete;
  Question& operator=(const Question&) = delete;

  const GraphFile& file() const { return file_; }
  std::optional<std::int64_t> target() const { return target_; }

  // For any goal but the spectrum.
  MatchResult match(engine::Run& run) const;

 private:
  Source source_;
  GraphFile file_;
  std::optional<std::int64_t> target_;
  Counts counts_;
};

}  // namespace pinmatch::cli
