#include "cli/terminal/picture_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "cli/terminal/failure.hpp"
#include "io/base/words.hpp"
#include "io/readers/encoding.hpp"

namespace pinmatch::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_picture(const std::string& path, int error) {
  throw Failure(fmt::format("cannot write {}: {}", io::printable(path), std::strerror(error)));
}

// Its first element is <svg>, with only a declaration, comments or a document type before it.
bool is_picture(std::string_view start) {
  if (start.starts_with(io::utf8_mark)) start.remove_prefix(io::utf8_mark.size());
  for (start = io::trimmed(start); start.starts_with("<?") || start.starts_with("<!");) {
    const std::size_t end = start.find(start.starts_with("<!--") ? "-->" : ">");
    if (end == std::string_view::npos) return false;
    start = io::trimmed(start.substr(start.find('>', end) + 1));
  }
  return start.starts_with("<svg") && start.size() > 4 && io::space_at(start, 4) > 0;
}

}  // namespace

void check_picture_path(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_directory(status)) refuse_picture(path, EISDIR);
  const fs::path writable = fs::exists(status) ? fs::path(path) : fs::absolute(path, ignored).parent_path();
  if (access(writable.c_str(), W_OK) != 0) refuse_picture(path, errno);
  if (!fs::is_regular_file(status)) return;
  std::string start(1024, '\0');
  const bool is_empty = std::ifstream(path).read(start.data(), std::ssize(start)).gcount() == 0;
  if (!is_empty && !is_picture(start))
    throw Failure(
        fmt::format("{} exists and is not a picture; name another file for --svg", io::printable(path)));
}

void save_picture(const std::string& path, const std::string& svg) {
  std::error_code error;
  // A link, a device or a pipe is written through.
  const fs::file_status status = fs::symlink_status(path, error);
  const bool replaces = fs::is_regular_file(status) || !fs::exists(status);
  const std::string draft = replaces ? fmt::format("{}.{}.tmp", path, getpid()) : path;
  std::ofstream file(draft, std::ios::binary);
  if (fs::is_regular_file(status)) fs::permissions(draft, status.permissions(), error);
  file << svg;
  file.close();
  if (file && (!replaces || std::rename(draft.c_str(), path.c_str()) == 0)) return;
  const int cause = errno;
  if (replaces) fs::remove(draft, error);
  refuse_picture(path, cause);
}

}  // namespace pinmatch::cli
