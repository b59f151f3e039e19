#include "cli/terminal/standard_output.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw Failure(std::string("cannot write the result: ") + std::strerror(errno));
}

}  // namespace pinmatch::cli
