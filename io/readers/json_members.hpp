// Typed access to a JSON object, with messages that name the key and its line.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/base/answers.hpp"
#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/json_value.hpp"
#include "problems/wide.hpp"

namespace pinmatch::io {

// The values of an object by their keys, which must be present.
class Members {
 public:
  Members(const Source& source, const JsonValue& object) : source_(&source), object_(&object) {}

  bool has(std::string_view key) const { return object_->find(key) != nullptr; }
  const JsonValue& operator[](std::string_view key) const { return *object_->find(key); }

  [[noreturn]] void fail(std::string_view key, const std::string& message,
                         Setting setting = Setting::none) const {
    const std::size_t position = source_->text().find(fmt::format("\"{}\"", key));
    source_->fail(position == std::string_view::npos ? 0 : position, message, setting);
  }

  std::int64_t whole(std::string_view key) const { return whole(key, (*this)[key]); }

  // The list may be a part of the key's value. The result is valid until the next call with that `storage`.
  const std::vector<std::int64_t>& wholes(std::string_view key, const JsonValue& list,
                                          std::vector<std::int64_t>& storage) const {
    if (list.kind != JsonValue::Kind::list)
      fail(key, fmt::format("\"{}\" must be a list of whole numbers", key));
    if (list.others.empty()) return list.wholes;
    storage = list.wholes;
    for (const JsonValue& other : list.others) storage.push_back(whole(key, other));
    return storage;
  }

  std::vector<std::int64_t> wholes(std::string_view key) const {
    std::vector<std::int64_t> storage;
    return wholes(key, (*this)[key], storage);
  }

  // For whole numbers of up to 37 digits, as a certificate has them.
  problems::Wide wide(std::string_view key, const JsonValue& value) const {
    const std::string text = value.spelling();
    const std::string_view digits = std::string_view(text).substr(text.starts_with('-') ? 1 : 0);
    if (digits.size() < 19 || !std::ranges::all_of(digits, is_digit)) return whole(key, value);
    if (digits.size() > 37) fail(key, fmt::format("in \"{}\", a number has more than 37 digits", key));
    return read_multiple(text, 0).value();
  }

  const JsonValue& list(std::string_view key) const {
    if ((*this)[key].kind != JsonValue::Kind::list) fail(key, fmt::format("\"{}\" must be a list", key));
    return (*this)[key];
  }

  Members inner(const JsonValue& object) const { return {*source_, object}; }

 private:
  std::int64_t whole(std::string_view key, const JsonValue& value) const {
    const std::string text = value.spelling();
    const WholeNumber number = read_whole(text);
    if (!number) fail(key, fmt::format("in \"{}\", {}", key, describe_fault("value", text, number.fault)));
    // What wrote this held it as a double, and may have rounded it.
    if (value.kind == JsonValue::Kind::literal && text.find_first_of(".eE") != std::string::npos &&
        std::abs(static_cast<double>(number.value)) > 0x1p53)
      fail(key, fmt::format("in \"{}\", write {} with all its digits", key, text));
    return number.value;
  }

  const Source* source_;
  const JsonValue* object_;
};

inline Answer read_answer(const Members& members) {
  const std::optional<Answer> answer = answer_named(members["answer"].text);
  if (!answer) members.fail("answer", R"("answer" must be "yes", "no" or "unknown")");
  return *answer;
}

}  // namespace pinmatch::io
