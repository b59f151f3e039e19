// The one way in for text. Every reader gets UTF-8 with plain line feeds, however the file was saved.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pinmatch::cli {

class Source {
 public:
  // A file, or standard input for "-".
  static Source read(const std::string& path);

  // Decodes UTF-8, UTF-16 or UTF-32, or failing those, with a warning, Windows-1252.
  static Source decode(std::string name, std::string bytes);

  // UTF-8 that has been decoded already. Its messages name no place, and it gives no warnings.
  static Source from_text(std::string text);

  // Words from the command line, each on a line of its own. Messages call line 2 "<noun> 2".
  static Source from_words(std::string noun, const std::vector<std::string>& words);

  std::string_view text() const { return text_; }

  // `position` is an offset into text(). Lines are counted only when a message needs them.
  std::string place(std::size_t position) const;
  [[noreturn]] void fail(std::size_t position, const std::string& message) const;
  [[noreturn]] void fail(const std::string& message) const;
  void warn(std::size_t position, const std::string& message) const;

  // Where a part of text() starts.
  std::size_t position_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

 private:
  std::string name_;
  std::string text_;
  bool is_file_ = true;
};

// For messages.
std::string name_of_file(const std::string& path);

// Removes the first line from `text` and returns it, without its line feed.
std::string_view take_line(std::string_view& text);

}  // namespace pinmatch::cli
