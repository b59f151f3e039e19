// The one way in for text. Every reader gets UTF-8 with plain line feeds, however the file was saved.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "pinmatch/io.hpp"

namespace pinmatch::io {

using Setting = Diagnostic::Setting;

class Source {
 public:
  // Unpacks gzip. Decodes UTF-8, UTF-16 or UTF-32, or failing those, with a warning, Windows-1252.
  static Source decode(Input input, std::function<void(const Diagnostic&)> warn = {});

  // UTF-8 that has been decoded already. It has no name, and gives no warnings.
  static Source from_text(std::string text);

  // The same for a line of a stream, which may still have stray bytes, marks and zero bytes.
  static Source from_line(std::string_view line, std::function<void(const Diagnostic&)> warn = {});

  std::string_view text() const { return text_; }

  // These throw ReadError. `position` is an offset into text(); lines are counted only when a message needs
  // them.
  [[noreturn]] void fail(std::size_t position, const std::string& message,
                         Setting setting = Setting::none) const;
  [[noreturn]] void fail(const std::string& message, Setting setting = Setting::none) const;

  // Only the first few are passed on, since each counts the lines before it.
  void warn(std::size_t position, const std::string& message, Setting setting = Setting::none) const;

  // A file that was cut inside its last number looks whole but for its missing line ending.
  void warn_if_cut_off() const;

  // Says how the text is read, where that is a guess which the setting overrides.
  void note_guess(const std::string& message, Setting setting) const;

  // Where a part of text() starts.
  std::size_t position_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

 private:
  std::int64_t line_of(std::size_t position) const;

  std::string name_;
  std::string text_;
  std::function<void(const Diagnostic&)> warn_;
  mutable int warnings_ = 0;
};

// Throws ReadError unless the format is empty or one of these.
void check_format(const std::string& format, const std::vector<std::string>& known);

// Removes the first line from `text` and returns it, without its line feed.
std::string_view take_line(std::string_view& text);

}  // namespace pinmatch::io
