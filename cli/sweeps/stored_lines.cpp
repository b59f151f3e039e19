#include "cli/sweeps/stored_lines.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

std::string StoredLines::read_at(std::uint64_t offset) const {
  std::string block(std::size_t{1} << 16U, '\0');
  const ssize_t count = pread(file_->descriptor(), block.data(), block.size(), static_cast<off_t>(offset));
  if (count < 0) throw Failure(fmt::format("cannot read {}: {}", file_->name(), std::strerror(errno)));
  block.resize(static_cast<std::size_t>(count));
  return block;
}

std::optional<std::string_view> StoredLines::next() {
  std::size_t end = text_.find('\n', begin_);
  while (end == std::string::npos && !has_ended_) {
    text_.erase(0, std::exchange(begin_, 0));
    const std::string block = read_at(bytes_ + text_.size());
    const std::size_t hole = block.find('\0');
    has_ended_ = block.empty() || hole != std::string::npos;
    const std::size_t scanned = text_.size();
    end = text_.append(block, 0, hole).find('\n', scanned);
  }
  if (end == std::string::npos) return std::nullopt;
  const std::string_view line = rest().substr(0, end - begin_);
  begin_ = end + 1;
  bytes_ += line.size() + 1;
  return line;
}

void StoredLines::set_aside(std::uint64_t offset) const {
  std::string path = file_->path() + ".damaged";
  std::error_code ignored;
  for (int number = 2; std::filesystem::exists(std::filesystem::symlink_status(path, ignored)); ++number)
    path = fmt::format("{}.damaged{}", file_->path(), number);
  Destination copy(path, false);
  for (std::string block; !(block = read_at(offset)).empty(); offset += block.size()) copy.write(block);
  copy.finish();
  tell(fmt::format(
      "{} has a hole of zeros, as a crash leaves it; what follows the last good result is now in {}",
      file_->name(), copy.name()));
}

void StoredLines::cut_at(std::uint64_t size) {
  for (std::uint64_t offset = bytes_ + rest().size();;) {
    const std::string block = read_at(offset);
    if (block.empty()) break;
    const std::size_t past_hole = block.find_first_not_of('\0');
    offset += std::min(past_hole, block.size());
    if (past_hole == std::string::npos) continue;
    if (size == 0 && read_at(offset).find(R"(,"check":")") == std::string::npos)
      throw Failure(fmt::format("{}: cannot resume: it has zero bytes, and no results. The file is unchanged",
                                file_->name()));
    set_aside(size);
    break;
  }
  file_->cut_at(size);
}

}  // namespace pinmatch::cli
