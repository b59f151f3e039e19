// The one way in for text. Every reader gets UTF-8 with plain line feeds, however the file was saved.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "pinmatch/io.hpp"

namespace pinmatch::io {

using Setting = Diagnostic::Setting;

class Source {
 public:
  // Decodes UTF-8, UTF-16 or UTF-32, or failing those, with a warning, Windows-1252.
  static Source decode(Input input, std::function<void(const Diagnostic&)> warn = {});

  // UTF-8 that has been decoded already. It has no name, and gives no warnings.
  static Source from_text(std::string text);

  std::string_view text() const { return text_; }

  // These throw ReadError. `position` is an offset into text(); lines are counted only when a message needs
  // them.
  [[noreturn]] void fail(std::size_t position, const std::string& message,
                         Setting setting = Setting::none) const;
  [[noreturn]] void fail(const std::string& message) const;

  void warn(std::size_t position, const std::string& message) const;

  // Where a part of text() starts.
  std::size_t position_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

 private:
  std::int64_t line_of(std::size_t position) const;

  std::string name_;
  std::string text_;
  std::function<void(const Diagnostic&)> warn_;
};

// Removes the first line from `text` and returns it, without its line feed.
std::string_view take_line(std::string_view& text);

}  // namespace pinmatch::io
