#include "io/readers/files.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "io/base/words.hpp"
#include "io/readers/foreign.hpp"
#include "io/readers/gzip.hpp"
#include "io/readers/limits.hpp"
#include "pinmatch/io.hpp"
#include "problems/huge_pages.hpp"

namespace pinmatch {

std::string io::name_of_file(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

void io::refuse_unreadable(const std::string& name, int error) {
  throw ReadError({{}, 0, fmt::format("cannot read {}: {}", name, std::generic_category().message(error))});
}

Input read_file(const std::string& path) {
  Input input{{}, io::name_of_file(path)};
  if (path.find('\0') != std::string::npos) io::refuse_unreadable(input.name, EINVAL);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"), std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) io::refuse_unreadable(input.name, errno);
  const auto check_size = [&](std::size_t size) {
    if (size > io::most_file_bytes)
      throw ReadError({input.name, 0, "the file is larger than 4 GiB, which is the limit"});
  };
  struct stat status {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::size_t>(status.st_size));
    problems::reserve_in_huge_pages(input.bytes, static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file)) {
    // At once, since a device such as /dev/zero never ends.
    if (input.bytes.empty() && !io::is_gzip({chunk.data(), size}))
      io::refuse_if_not_text(input.name, {chunk.data(), size});
    check_size(input.bytes.size() + size);
    input.bytes.append(chunk.data(), size);
  }
  if (std::ferror(file) != 0) io::refuse_unreadable(input.name, errno);
  return input;
}

}  // namespace pinmatch
