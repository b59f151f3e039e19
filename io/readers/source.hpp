// The one way in for text. Every reader gets UTF-8 with plain line feeds, however the file was saved.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pinmatch/io.hpp"

namespace pinmatch::io {

using Setting = Diagnostic::Setting;

// Messages about one input. Lines count from 1, and 0 is the whole input.
class Remarks {
 public:
  Remarks() = default;
  Remarks(std::string name, std::function<void(const Diagnostic&)> warn)
      : name_(std::move(name)), warn_(std::move(warn)) {}

  const std::string& name() const { return name_; }

  // These throw ReadError.
  [[noreturn]] void fail_on(std::int64_t line, const std::string& message,
                            Setting setting = Setting::none) const;
  [[noreturn]] void fail(const std::string& message, Setting setting = Setting::none) const;

  // Only the first few are passed on.
  void warn_on(std::int64_t line, const std::string& message, Setting setting = Setting::none) const;
  bool hears_warnings() const { return warn_ && warnings_ <= most_warnings; }

  // Says how the input is read, where that is a guess which the setting overrides.
  void note_guess(const std::string& message, Setting setting) const;

 private:
  static constexpr int most_warnings = 20;

  std::string name_;
  std::function<void(const Diagnostic&)> warn_;
  mutable int warnings_ = 0;
};

class Source : public Remarks {
 public:
  // Unpacks gzip, and takes this sheet of a workbook. Decodes UTF-8, UTF-16 or UTF-32, or failing those, with
  // a warning, Windows-1252.
  static Source decode(Input input, std::function<void(const Diagnostic&)> warn = {},
                       const std::string& sheet = {});

  // UTF-8 that has been decoded already. It has no name, and gives no warnings.
  static Source from_text(std::string text);

  // The same for a line of a stream, which may still have stray bytes, marks and zero bytes.
  static Source from_line(std::string_view line, std::function<void(const Diagnostic&)> warn = {});

  std::string_view text() const { return text_; }

  // `position` is an offset into text(); lines are counted only when a message needs them.
  using Remarks::fail;
  [[noreturn]] void fail(std::size_t position, const std::string& message,
                         Setting setting = Setting::none) const;
  void warn(std::size_t position, const std::string& message, Setting setting = Setting::none) const;
  std::int64_t line_of(std::size_t position) const;

  // A file that was cut inside its last number looks whole but for its missing line ending.
  void warn_if_cut_off() const;

  // For a reader that has copied what it needs, so that a large text and its tables are not both in memory.
  // The text from the first such position to the last must not be looked at again.
  void release_before(std::size_t position) const {
    if (position >= next_release_) release(position);
  }

  // Where a part of text() starts.
  std::size_t position_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

 private:
  explicit Source(Remarks remarks = {}) : Remarks(std::move(remarks)) {}

  void release(std::size_t position) const;

  mutable std::string text_;
  mutable std::size_t next_release_ = std::size_t{1} << 23U;
  mutable std::size_t released_ = 0;  // the position up to which it is
  mutable std::int64_t released_lines_ = 0;
};

// Throws ReadError unless the format is empty or one of these.
void check_format(const std::string& format, const std::vector<std::string>& known);

// Removes the first line from `text` and returns it, without its line feed.
std::string_view take_line(std::string_view& text);

}  // namespace pinmatch::io
