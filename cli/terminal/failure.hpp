// How the program ends, and what it tells the user beside its results.
#pragma once

#include <cstdio>
#include <stdexcept>
#include <string>

#include "cli/terminal/width.hpp"

namespace pinmatch::cli {

enum ExitStatus { answered = 0, fault_found = 1, bad_input = 2, not_answered = 3 };

// Bad usage, or a failed write. The message says where, what and how to mend it.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void tell(const std::string& message) {
  std::fputs(wrapped_for(stderr, "pinmatch: " + message + '\n').c_str(), stderr);
}

}  // namespace pinmatch::cli
