#include "cli/input/json_input.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/input/numbers.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

using Json = nlohmann::json;

std::size_t position_of_key(const Source& source, const std::string& key) {
  const std::size_t position = source.text().find('"' + key + '"');
  return position == std::string_view::npos ? 0 : position;
}

Json parse_object(const Source& source) {
  constexpr int deepest = 16;
  std::set<std::string> keys;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > deepest) source.fail("the JSON is nested too deeply");
    if (depth == 1 && event == Json::parse_event_t::key && !keys.insert(parsed.get<std::string>()).second) {
      source.fail(fmt::format("key {} is given twice", in_quotes(parsed.get<std::string>())));
    }
    return true;
  };
  try {
    Json json = Json::parse(source.text(), watch, true, true);
    if (!json.is_object()) source.fail("expected a JSON object, {...}");
    return json;
  } catch (const Json::parse_error& error) {
    const std::string_view what = error.what();
    source.fail(std::max<std::size_t>(error.byte, 1) - 1,
                "bad JSON: " + printable(what.substr(what.find(": ") + 2, 160)));
  } catch (const Json::exception&) {
    source.fail("bad JSON: a number is too large");
  }
}

std::int64_t whole_number(const Source& source, const std::string& key, const Json& value) {
  if (value.is_number_integer() && !value.is_number_unsigned()) return value.get<std::int64_t>();
  if (value.is_number_unsigned() && value.get<std::uint64_t>() >> 63U == 0) return value.get<std::int64_t>();
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  WholeNumber number = read_whole(text);
  if (number && value.is_number_float() && std::abs(value.get<double>()) > 0x1p53) {
    source.fail(position_of_key(source, key),
                fmt::format("in \"{}\", write {} with all its digits", key, text));
  }
  if (!number)
    source.fail(position_of_key(source, key),
                fmt::format("in \"{}\", {}", key, describe_fault("value", text, number.fault)));
  return number.value;
}

std::vector<std::int64_t> whole_numbers(const Source& source, const Json& object, const std::string& key) {
  const Json& list = object.at(key);
  if (!list.is_array())
    source.fail(position_of_key(source, key), fmt::format("\"{}\" must be a list of whole numbers", key));
  std::vector<std::int64_t> numbers;
  numbers.reserve(list.size());
  for (const Json& value : list) numbers.push_back(whole_number(source, key, value));
  return numbers;
}

bool has(const Json& object, const char* key) { return object.contains(key) && !object.at(key).is_null(); }

Certificate read_certificate(const Source& source, const Json& certificate) {
  const Json kind = certificate.is_object() ? certificate.value("kind", Json()) : Json();
  if (kind == "prefix" && has(certificate, "agents"))
    return {Certificate::Kind::prefix, whole_number(source, "agents", certificate.at("agents"))};
  if (kind == "dual" && has(certificate, "frequency") && has(certificate, "first") &&
      has(certificate, "second")) {
    return {Certificate::Kind::dual, 0, whole_numbers(source, certificate, "frequency"),
            whole_numbers(source, certificate, "first"), whole_numbers(source, certificate, "second")};
  }
  source.fail(
      position_of_key(source, "certificate"),
      R"(a certificate must be {"kind":"prefix","agents":j} or {"kind":"dual","frequency":[...],"first":[...],"second":[...]})");
}

}  // namespace

bool is_json_object(const Source& source) {
  const std::string_view text = trimmed(source.text());
  if (text.starts_with("//") || text.starts_with("/*")) return true;
  if (!text.starts_with('{')) return false;
  const std::string_view inside = trimmed(text.substr(1));
  return !inside.empty() && !is_digit(inside.front()) &&
         std::string_view("+-.#").find(inside.front()) == std::string_view::npos;
}

Covering read_json_instance(const Source& source) {
  const Json json = parse_object(source);
  for (const auto& item : json.items()) {
    const std::string& key = item.key();
    if (key != "id" && key != "frequencies" && key != "counts" && key != "visits") {
      source.fail(
          position_of_key(source, key),
          fmt::format("unknown key {}; the keys are frequencies, counts, visits and id", in_quotes(key)));
    }
  }
  if (!has(json, "frequencies")) source.fail("the key \"frequencies\" is missing");
  if (has(json, "visits") &&
      (json.at("visits") == "inf" || whole_number(source, "visits", json.at("visits")) != 2)) {
    source.fail(position_of_key(source, "visits"), "\"visits\" must be 2");
  }
  const std::vector<std::int64_t> frequencies = whole_numbers(source, json, "frequencies");
  return has(json, "counts") ? Covering(frequencies, whole_numbers(source, json, "counts"))
                             : Covering(frequencies);
}

Claim read_json_result(const Source& source) {
  const Json json = parse_object(source);
  Claim claim;
  if (has(json, "answer")) {
    const Json& answer = json.at("answer");
    if (answer != "yes" && answer != "no" && answer != "unknown") {
      source.fail(position_of_key(source, "answer"), R"("answer" must be "yes", "no" or "unknown")");
    }
    claim.answer = answer.get<std::string>();
  }
  if (has(json, "schedule")) {
    claim.schedule.emplace();
    for (const std::int64_t agent : whole_numbers(source, json, "schedule")) {
      if (agent != static_cast<std::int32_t>(agent)) {
        source.fail(position_of_key(source, "schedule"),
                    fmt::format("{} cannot be an agent's number", agent));
      }
      claim.schedule->push_back(static_cast<std::int32_t>(agent));
    }
  }
  if (has(json, "certificate")) claim.certificate = read_certificate(source, json.at("certificate"));
  return claim;
}

}  // namespace pinmatch::cli
