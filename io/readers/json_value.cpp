#include "io/readers/json_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "io/base/json_line.hpp"
#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

using Kind = JsonValue::Kind;

// Takes the events of nlohmann/json's parser.
class JsonBuilder {
 public:
  explicit JsonBuilder(const Source& source) : source_(&source) {}

  JsonValue take() { return std::move(root_); }

  bool null() { return add({}); }
  bool boolean(bool value) { return add({Kind::literal, value ? "true" : "false"}); }
  bool string(std::string& text) { return add({Kind::string, std::move(text)}); }
  static bool binary(nlohmann::json::binary_t& /*never in text*/) { return false; }

  bool number_integer(std::int64_t value) {
    if (!gathers_wholes()) return add({Kind::literal, std::to_string(value)});
    open_.back().wholes.push_back(value);
    return true;
  }

  bool number_unsigned(std::uint64_t value) {
    return value > std::numeric_limits<std::int64_t>::max()
               ? add({Kind::literal, std::to_string(value)})
               : number_integer(static_cast<std::int64_t>(value));
  }

  // An id is handed back as it was written.
  bool number_float(double rounded, const std::string& text) {
    const bool is_in_id = !open_.empty() && !open_.front().keys.empty() && open_.front().keys.back() == "id";
    const WholeNumber number = read_whole(text);
    const bool is_plain = number && !is_in_id && std::abs(rounded) < 0x1p53;
    return is_plain ? number_integer(number.value) : add({Kind::literal, text});
  }

  bool start_array(std::size_t /*unknown*/) { return open(Kind::list); }
  bool end_array() { return close(); }
  bool start_object(std::size_t /*unknown*/) { return open(Kind::object); }

  bool key(std::string& key) {
    open_.back().keys.push_back(std::move(key));
    return true;
  }

  bool end_object() {
    std::vector<std::string_view> keys(open_.back().keys.begin(), open_.back().keys.end());
    std::sort(keys.begin(), keys.end());
    if (const auto repeated = std::adjacent_find(keys.begin(), keys.end()); repeated != keys.end())
      source_->fail(fmt::format("key {} is given twice", in_quotes(*repeated)));
    return close();
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/, const std::exception& error) {
    const std::string_view what = error.what();
    const bool is_syntax = dynamic_cast<const nlohmann::json::parse_error*>(&error) != nullptr;
    source_->fail(std::max<std::size_t>(bytes_read, 1) - 1,
                  "bad JSON: " + (is_syntax ? printable(what.substr(what.find(": ") + 2, 160))
                                            : "a number is too large"));
  }

 private:
  bool gathers_wholes() const {
    return !open_.empty() && open_.back().kind == Kind::list && open_.back().others.empty();
  }

  bool add(JsonValue value) {
    (open_.empty() ? root_ : open_.back().others.emplace_back()) = std::move(value);
    return true;
  }

  bool open(Kind kind) {
    constexpr std::size_t deepest = 16;
    if (open_.size() == deepest) source_->fail("the JSON is nested too deeply");
    open_.push_back({kind});
    return true;
  }

  bool close() {
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    return add(std::move(value));
  }

  const Source* source_;
  std::vector<JsonValue> open_;
  JsonValue root_;
};

// A result's total of costs may pass the largest double, which the parser refuses. Nothing if none does.
std::optional<std::string> with_huge_totals_quoted(std::string_view json) {
  constexpr std::size_t verdict_bytes = 1024;  // a result has its totals near its start
  for (const std::string_view key : {R"("cost":)", R"("bound":)"}) {
    const std::size_t at = json.substr(0, verdict_bytes).find(key);
    if (at == std::string_view::npos) continue;
    const std::size_t first = at + key.size();
    const std::string_view total = json.substr(first, json.find_first_of(",}", first) - first);
    double value = 0;
    if (std::from_chars(total.begin(), total.end(), value).ec == std::errc::result_out_of_range)
      return std::string(json).replace(first, total.size(), fmt::format("\"{}\"", total));
  }
  return std::nullopt;
}

}  // namespace

const JsonValue* JsonValue::find(std::string_view key) const {
  const auto index = static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
  return index == keys.size() || others[index].kind == Kind::null ? nullptr : &others[index];
}

std::string JsonValue::dump() const {
  if (kind == Kind::null) return "null";
  if (kind == Kind::literal) return text;
  if (kind == Kind::string) return plain_json_string(text);
  std::string json(1, kind == Kind::list ? '[' : '{');
  for (const std::int64_t whole : wholes) json += std::to_string(whole) + ',';
  for (std::size_t i = 0; i < others.size(); ++i)
    json += (kind == Kind::object ? plain_json_string(keys[i]) + ':' : "") + others[i].dump() + ',';
  if (size() > 0) json.pop_back();
  return json + (kind == Kind::list ? ']' : '}');
}

JsonValue parse_json_object(const Source& source) {
  if (const std::optional<std::string> text = with_huge_totals_quoted(source.text()))
    return parse_json_object(Source::from_text(*text));
  JsonBuilder builder(source);
  nlohmann::json::sax_parse(source.text(), &builder, nlohmann::json::input_format_t::json, true, true);
  JsonValue json = builder.take();
  if (json.kind != Kind::object) source.fail("expected a JSON object, {...}");
  return json;
}

}  // namespace pinmatch::io
