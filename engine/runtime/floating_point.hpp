// A caller may trap on overflow, round upwards or flush tiny numbers to zero. The solvers use infinities, and
// their results must not depend on the caller, so each thread works in the default environment.
#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace pinmatch::engine {

// Puts back the caller's modes and exception flags when it ends.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

#ifdef __x86_64__
  // <cfenv> also saves the x87 unit, which is slow and is not used.
  DefaultFloatingPoint() : saved_(_mm_getcsr()) { set(0x1f80U | (saved_ & 0x3fU)); }
  ~DefaultFloatingPoint() { set(saved_); }

 private:
  static void set(unsigned modes_and_flags) {
    if (_mm_getcsr() != modes_and_flags) _mm_setcsr(modes_and_flags);
  }

  unsigned saved_;
#else
  DefaultFloatingPoint() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatingPoint() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace pinmatch::engine
