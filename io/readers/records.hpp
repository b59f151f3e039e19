// Lines of words, as Matrix Market and DIMACS have them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"

namespace pinmatch::io {

class Records {
 public:
  explicit Records(const Source& source) : source_(&source), rest_(source.text()) {}

  // Moves to the next line that holds a word. At the end it stays on the last one.
  bool next();

  // No line of these formats has more; further words are not split off.
  static constexpr std::size_t most_words = 8;
  std::size_t size() const { return words_.size(); }
  std::string_view operator[](std::size_t index) const { return words_[index]; }

  const Source& source() const { return *source_; }
  std::size_t position() const { return position_; }
  std::int64_t line() const { return line_; }
  bool is_cut_off() const { return rest_.empty() && !source_->text().ends_with('\n'); }

  void warn_if_cut_off() const {
    if (is_cut_off()) source_->warn_if_cut_off();
  }

  [[noreturn]] void fail(const std::string& message, Setting setting = Setting::none) const {
    source_->fail(position_, message, setting);
  }

  // Fail with a message unless the line has so many words, or the word is a whole number in this range.
  void expect_size(std::size_t least, std::size_t most, std::string_view form) const;
  std::int64_t whole(std::size_t index, const char* noun, std::int64_t least, std::int64_t most) const;

  // Fails unless it is a number, or a word such as inf.
  void expect_number(std::size_t index) const;

 private:
  const Source* source_;
  std::string_view rest_;
  std::size_t position_ = 0;
  std::int64_t line_ = 0;
  std::vector<std::string_view> words_;
};

}  // namespace pinmatch::io
