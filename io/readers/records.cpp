#include "io/readers/records.hpp"

#include <fmt/core.h>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {

bool Records::next() {
  while (!rest_.empty()) {
    const std::string_view line = take_line(rest_);
    ++line_;
    split_words(line, most_words, words_);
    if (words_.empty()) continue;
    position_ = source_->position_of(line);
    return true;
  }
  return false;
}

void Records::expect_size(std::size_t least, std::size_t most, std::string_view form) const {
  if (size() >= least && size() <= most) return;
  std::string_view line = source_->text().substr(position_);
  fail(fmt::format("expected \"{}\" but found {}", form, in_quotes(trimmed(take_line(line)))));
}

std::int64_t Records::whole(std::size_t index, const char* noun, std::int64_t least,
                            std::int64_t most) const {
  const WholeNumber number = read_whole(words_[index]);
  if (!number) fail(describe_fault(noun, words_[index], number.fault));
  if (number.value < least || number.value > most) {
    fail(fmt::format("{} {} is out of range; it must be from {} to {}", noun, number.value, least, most));
  }
  return number.value;
}

void Records::expect_number(std::size_t index) const {
  if (!is_number_or_infinite(words_[index]))
    fail(describe_fault("weight", words_[index], WholeNumber::Fault::not_a_number));
}

}  // namespace pinmatch::io
