// What is written on the edges. The question decides what it must be: a weight has to be a whole number, a
// colour can be any label, and for a plain perfect matching it is only carried along.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "cli/input/source.hpp"

namespace pinmatch::cli {

// A name or a value as the file has it.
struct Label {
  std::string text;
  bool is_number;  // then the text is a JSON number

  static Label of(std::int64_t number) { return {std::to_string(number), true}; }
};

class EdgeValues {
 public:
  enum class Meaning { none, weight, long_weight, colour };

  EdgeValues(const Source& source, Meaning meaning, std::int64_t scale)
      : source_(&source), meaning_(meaning), scale_(scale) {}

  // The value for the library's graph. The first insists on a number, whatever the meaning.
  std::int64_t read_number(std::size_t position, std::string_view text);
  std::int64_t read_label(std::size_t position, std::string_view text);

  // For a loop, whose value never matters.
  void check_number(std::size_t position, std::string_view text) const;

  // The value of a colour that the user asks about, which the file need not have.
  std::int64_t asked_colour(std::string_view text);

  Label label(std::int64_t value) const;

  // Long weights are plain digits, which are kept as colours. These are their texts and values.
  const std::map<std::string, std::int64_t, std::less<>>& colours() const { return colours_; }

 private:
  std::int64_t keep(std::string_view text);

  const Source* source_;
  Meaning meaning_;
  std::int64_t scale_;
  std::string texts_;  // each ends in a zero byte; unless values are weights, they are offsets into this
  std::map<std::string, std::int64_t, std::less<>> colours_;
  std::map<std::string, std::string> spellings_;  // of the colours, by their loose keys
};

}  // namespace pinmatch::cli
