// The exceptions by which a call ends with "unknown".
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace pinmatch::engine {

// The message becomes the result's reason.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The same, for work that was not begun because it cannot fit the limits. Another method may still fit.
class Declined : public Stopped {
 public:
  using Stopped::Stopped;
};

// Calls `work`, and adds to a refusal what would help.
template <class Work>
auto with_advice(const char* advice, Work work) {
  try {
    return work();
  } catch (const Declined& declined) {
    throw Declined(declined.what() + std::string(" ") + advice);
  }
}

// For a reason: two significant digits, or all of them below a million.
std::string rough_number(double value);

// Throws Declined if `what` would have more than `limit` of these things, such as "slots".
void require_at_most(std::int64_t limit, double count, const char* things, const std::string& what);

}  // namespace pinmatch::engine
