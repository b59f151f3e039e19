// What `match` is asked, and `inspect` plans for: a graph and a goal.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/flags/arguments.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::cli {

using Warn = std::function<void(const Diagnostic&)>;

ReadOptions read_options(const Arguments& arguments, Warn warn);

// Whether the question is more than a perfect matching with one exact weight or with exact counts.
bool needs_goal(const Arguments& arguments);

class Question {
 public:
  // The file must have been read with read_options().
  Question(const Arguments& arguments, GraphFile file, const Warn& warn);

  const GraphFile& file() const { return file_; }
  std::optional<Weight> target() const { return target_; }

  // In decimal; empty if there is none.
  std::string target_text() const { return target_ ? std::to_string(target_->value) : file_.long_target; }

  // Only if the arguments need one.
  const std::optional<Goal>& goal() const { return goal_; }

  // For an exact question: calls `ask` with the graph, and with the goal if there is one.
  template <class Ask>
  auto put_to(Ask ask) const {
    if (!counts_.by_colour.empty()) return ask(file_.graph, counts_);
    return target_ ? ask(file_.graph, *target_) : ask(file_.graph);
  }

 private:
  GraphFile file_;
  std::optional<Weight> target_;
  Counts counts_;
  std::optional<Goal> goal_;
};

}  // namespace pinmatch::cli
