#include "cli/terminal/width.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "io/base/numbers.hpp"
#include "io/base/wrapping.hpp"

namespace pinmatch::cli {

std::size_t line_width(std::FILE* stream) {
  constexpr std::size_t narrowest = 20;
  if (stream == stderr && isatty(STDERR_FILENO) == 0) return 0;
  const char* variable = std::getenv("COLUMNS");  // NOLINT(concurrency-mt-unsafe): nothing sets variables
  if (const io::WholeNumber asked = io::read_whole(variable == nullptr ? "" : variable);
      asked && asked.value > 0)
    return std::max(narrowest, static_cast<std::size_t>(asked.value));
  winsize size{};
  if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return 0;
  return std::max<std::size_t>(narrowest, size.ws_col);
}

std::string wrapped_for(std::FILE* stream, std::string_view text) {
  return io::wrap_lines(text, line_width(stream));
}

}  // namespace pinmatch::cli
