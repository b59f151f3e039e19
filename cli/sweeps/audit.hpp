// Checking the output of a batch against its input.
#pragma once

#include <memory>

#include "cli/flags/arguments.hpp"
#include "cli/reports/reports.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {
class Source;
}  // namespace pinmatch::io

namespace pinmatch::cli {

// A file of one result or of a batch's, decoded once, since it may be standard input.
class Results {
 public:
  explicit Results(Input input);

  bool are_of_a_batch() const;
  bool are_several() const;

  // As read_result().
  Claim claim() const;

  // The instances are in the arguments' file, whose bytes are `held` if they have been read already.
  Audit audit(const Arguments& arguments, const Input* held = nullptr) const;

 private:
  std::shared_ptr<const io::Source> source_;
};

}  // namespace pinmatch::cli
