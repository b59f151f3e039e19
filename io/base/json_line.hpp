// One JSON object on one line, written as it goes, so that a long schedule is never held twice.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/base/output.hpp"

namespace pinmatch::io {

// With only the escapes that JSON requires.
std::string plain_json_string(std::string_view text);

// The same JSON, with an escape for every hidden_character() too.
std::string escaped_json(std::string_view json);

std::string json_string(std::string_view text);

class JsonLine {
 public:
  explicit JsonLine(Output& output) : output_(&output) { output.write("{"); }

  // `json` is a value that is already written as JSON.
  void raw(std::string_view key, std::string_view json);
  void number(std::string_view key, std::int64_t value) {
    raw(key, "");
    output_->write(value);
  }
  void text(std::string_view key, std::string_view value) { raw(key, json_string(value)); }

  // `to_json` gives an integer, or JSON text, for each item.
  template <class Items, class ToJson>
  void list(std::string_view key, const Items& items, ToJson to_json) {
    raw(key, "[");
    std::string_view separator;
    for (const auto& item : items) {
      output_->write(std::exchange(separator, ","));
      output_->write(to_json(item));
    }
    output_->write("]");
  }

  template <class Integers>
  void list(std::string_view key, const Integers& integers) {
    raw(key, "[");
    output_->write_separated(integers);
    output_->write("]");
  }

  // `write_members` gets the inner object.
  template <class WriteMembers>
  void object(std::string_view key, WriteMembers write_members) {
    raw(key, "");
    JsonLine inner(*output_);
    write_members(inner);
    inner.close();
  }

  // `write_members` gets the inner object and its item.
  template <class Items, class WriteMembers>
  void objects(std::string_view key, const Items& items, WriteMembers write_members) {
    raw(key, "[");
    std::string_view separator;
    for (const auto& item : items) {
      output_->write(std::exchange(separator, ","));
      JsonLine inner(*output_);
      write_members(inner, item);
      inner.close();
    }
    output_->write("]");
  }

  void close() { output_->write("}"); }
  void finish() { output_->write("}\n"); }

 private:
  Output* output_;
  bool is_empty_ = true;
};

}  // namespace pinmatch::io
