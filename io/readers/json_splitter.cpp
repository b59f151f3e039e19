#include "io/readers/json_splitter.hpp"

#include <algorithm>
#include <utility>

#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

bool is_opening(char c) { return c == '[' || c == '{'; }
bool is_closing(char c) { return c == ']' || c == '}'; }

}  // namespace

bool JsonSplitter::begins_at(std::string_view line) {
  if (line.empty() || !is_opening(line.front())) return false;
  const std::string_view inside = trimmed(line.substr(1));
  if (line.front() == '[' && !inside.empty() && is_opening(inside.front())) return true;
  return is_opening(line.back()) || line.back() == ':' ||
         (line.back() == ',' && std::count_if(line.begin(), line.end(), is_opening) >
                                    std::count_if(line.begin(), line.end(), is_closing));
}

bool JsonSplitter::is_broken_by(std::string_view line) const {
  if (is_in_array_ || line.empty() || text_ == "[\n") return false;
  // Only JSON that opens on a line of its own may go on without being indented.
  return is_opening(line.front()) || (is_digit(line.front()) && (text_.size() < 2 || text_[1] != '\n'));
}

// The length of a string, of a comment, or else 1.
std::size_t JsonSplitter::scan_token(std::string_view rest) {
  if (rest.starts_with("//")) return rest.size();
  if (is_opening(rest.front())) ++depth_;
  if (is_closing(rest.front()) && depth_ > 0) --depth_;
  if (!rest.starts_with('"')) return 1;
  std::size_t end = 1;
  while (end < rest.size() && rest[end] != '"') end += rest[end] == '\\' ? 2U : 1U;
  return std::min(end + 1, rest.size());
}

std::optional<JsonSplitter::Value> JsonSplitter::scan(std::string_view& rest, std::uint64_t line) {
  while (!rest.empty()) {
    const char c = rest.front();
    if (depth_ == 1 && !is_in_array_ && is_opening(c) && text_.starts_with('[') && trimmed(text_) == "[") {
      is_in_array_ = true;
      elements_ = 0;
      text_.clear();
    }
    const bool is_between = depth_ == (is_in_array_ ? 1 : 0);
    if (is_between && !text_.empty() && (c == ',' || is_closing(c) || is_opening(c))) return take();
    const std::string_view token = rest.substr(0, scan_token(rest));
    rest.remove_prefix(token.size());
    if (token.starts_with("//")) continue;
    if (is_between && text_.empty()) {
      is_in_array_ = is_in_array_ && depth_ > 0;
      if (c == ' ' || c == '\t' || c == ',' || c == ']') continue;
      first_line_ = line;
    }
    text_ += token;
    if (is_closing(c) && depth_ == (is_in_array_ ? 1 : 0)) return take();
  }
  if (text_.empty()) return std::nullopt;
  if (depth_ == 0) return take();
  if (!text_.ends_with('\n')) text_ += '\n';
  constexpr std::size_t most_bytes = std::size_t{1} << 30U;
  if (text_.size() > most_bytes) throw InvalidInput("the instance is longer than 1 GiB, which is the limit");
  return std::nullopt;
}

JsonSplitter::Value JsonSplitter::take() {
  Value value{first_line_, {}};
  if (is_in_array_) value.parts.id = std::to_string(++elements_);
  if (!is_opening(text_.front()))
    value.parts.fault = in_quotes(trimmed(text_)) + " is neither a list nor a JSON object";
  value.parts.instance = std::exchange(text_, {});
  return value;
}

JsonSplitter::Value JsonSplitter::give_up(std::uint64_t line) {
  Value value = text_.empty() ? Value{line, {}} : take();
  value.parts.fault = "a bracket is never closed; is the JSON cut short?";
  *this = {};
  return value;
}

}  // namespace pinmatch::io
