// The file of `census --output`. Its first line names the options. The listed multisets follow, if there are
// any, with checkpoints between them: comments that have the counts so far and a check of all that came
// before. Where those stand depends on the number of heads alone, so a resumed file ends as that of an
// unbroken run.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "cli/flags/arguments.hpp"
#include "cli/sweeps/check_hash.hpp"
#include "cli/sweeps/destination.hpp"
#include "engine/batch/census.hpp"

namespace pinmatch::cli {

class CensusLog {
 public:
  // With --resume it goes on from the last checkpoint. Throws Failure, and leaves the file as it is, if that
  // is of another census.
  CensusLog(Destination& file, const Arguments& arguments);

  const engine::CensusStart& done() const { return done_; }

  // Puts each head's counts in front of its text, so that they come in order too. take() is the sink for
  // that.
  static engine::Work with_counts(engine::Work work);
  void take(std::string_view heads);

  void finish();

 private:
  void resume(const std::string& title);
  void add_lines(std::string_view lines, std::string& text);
  void add_checkpoint(std::string& text);

  Destination* file_;
  bool lists_;
  engine::CensusStart done_;
  std::uint64_t last_checkpoint_ = 0;  // in heads
  Hash hash_{0};                       // of the lines so far
};

}  // namespace pinmatch::cli
