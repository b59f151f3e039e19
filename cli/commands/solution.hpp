// What `solve` finds for an instance, and `batch` for each line.
#pragma once

#include <optional>

#include "cli/failure.hpp"
#include "cli/output/json_line.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {

struct Solution {
  CoveringResult result;
  std::optional<MarginResult> margin;

  bool lacks_margin() const { return margin && margin->answer == Answer::unknown; }
  ExitStatus status() const {
    return result.answer == Answer::unknown || lacks_margin() ? not_answered : answered;
  }
};

// Within the same limits as the answer, whose time and chance of error it adds to.
void add_margin(Solution& solution, const Covering& covering, Options options);

void write_solution(JsonLine& json, const Solution& solution);

}  // namespace pinmatch::cli
