#include <malloc.h>

#include <cstdio>
#include <exception>
#include <new>

#include "cli/arguments.hpp"
#include "pinmatch/solve.hpp"

namespace {

using namespace pinmatch::cli;

ExitStatus run(int count, const char* const* words) {
  Output output;
  const std::optional<Arguments> arguments = parse_arguments(count, words, output);
  ExitStatus status = answered;
  if (arguments) {
    // A wrong PINMATCH_KERNEL is reported whether or not this instance gets as far as a kernel.
    pinmatch::system_info();
    status = arguments->command(*arguments, output);
  }
  output.flush();
  return status;
}

ExitStatus complain(const char* message, ExitStatus status) {
  std::fprintf(stderr, "pinmatch: %s\n", message);
  return status;
}

}  // namespace

int main(int argc, char** argv) {
#ifdef M_MMAP_THRESHOLD
  // Left to itself glibc raises this threshold and keeps large freed buffers, which would pass
  // --memory-limit.
  mallopt(M_MMAP_THRESHOLD, 1 << 18);
#endif
  try {
    return run(argc, argv);
  } catch (const Failure& failure) {
    return complain(failure.what(), bad_input);
  } catch (const pinmatch::InvalidInput& invalid) {
    return complain(invalid.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return complain("out of memory; a lower --memory-limit makes the solver plan for less", not_answered);
  } catch (const std::exception& error) {
    complain(error.what(), not_answered);
    return complain("this is a fault in pinmatch; please report it with the input", not_answered);
  }
}
