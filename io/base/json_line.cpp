#include "io/base/json_line.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace pinmatch::io {

std::string json_string(std::string_view text) {
  if (std::all_of(text.begin(), text.end(),
                  [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }))
    return std::string(1, '"').append(text).append(1, '"');
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void JsonLine::raw(std::string_view key, std::string_view json) {
  output_->write(std::exchange(is_empty_, false) ? "\"" : ",\"");
  output_->write(key);
  output_->write("\":");
  output_->write(json);
}

}  // namespace pinmatch::io
