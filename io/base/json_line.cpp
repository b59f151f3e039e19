#include "io/base/json_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/base/words.hpp"

namespace pinmatch::io {

namespace {

bool needs_no_escape(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
}

}  // namespace

std::string plain_json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string escaped_json(std::string_view json) {
  std::string result;
  while (!json.empty()) {
    const std::string_view character = json.substr(0, std::max<std::size_t>(1, character_at(json, 0)));
    const std::optional<char32_t> code = hidden_character(character);
    result += code ? fmt::format("\\u{:04x}", std::uint32_t{*code}) : character;
    json.remove_prefix(character.size());
  }
  return result;
}

std::string json_string(std::string_view text) {
  return needs_no_escape(text) ? std::string(1, '"').append(text).append(1, '"')
                               : escaped_json(plain_json_string(text));
}

void JsonLine::raw(std::string_view key, std::string_view json) {
  output_->write(std::exchange(is_empty_, false) ? "\"" : ",\"");
  output_->write(key);
  output_->write("\":");
  output_->write(json);
}

}  // namespace pinmatch::io
