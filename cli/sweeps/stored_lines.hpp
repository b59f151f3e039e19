// The lines of a file that an earlier run wrote, from its start. After a crash of the machine, the blocks
// that did not reach the disk read as zeros, even if later ones did. The lines end at the first such hole.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/sweeps/destination.hpp"

namespace pinmatch::cli {

class StoredLines {
 public:
  explicit StoredLines(Destination& file) : file_(&file) {}

  // A whole line without its line feed, valid until the next call.
  std::optional<std::string_view> next();

  // Of the lines so far.
  std::uint64_t bytes() const { return bytes_; }

  // After the last: the start of one that was cut off.
  std::string_view rest() const { return std::string_view(text_).substr(begin_); }

  // Makes the file end after so many bytes. What follows a hole is first copied to a file beside it, which a
  // message names. If no byte is kept, and that does not look like a sweep's output either, it throws
  // Failure.
  void cut_at(std::uint64_t size);

 private:
  std::string read_at(std::uint64_t offset) const;
  void set_aside(std::uint64_t offset) const;

  Destination* file_;
  std::string text_;
  std::size_t begin_ = 0;
  std::uint64_t bytes_ = 0;
  bool has_ended_ = false;
};

}  // namespace pinmatch::cli
