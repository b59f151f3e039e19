#include "cli/input/json_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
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

std::int64_t read_visits(const Source& source, const Json& value) {
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  if (is_infinity(text)) return Covering::forever;
  const WholeNumber visits = read_whole(text);
  if (!visits || visits.value < 1 || visits.value > Covering::max_visits) {
    source.fail(position_of_key(source, "visits"),
                fmt::format(R"("visits" must be a whole number from 1 to {}, or "inf", not {})",
                            Covering::max_visits, in_quotes(text)));
  }
  return visits.value;
}

// A number with more digits than a double holds is copied from the text.
std::string id_text(const Source& source, const Json& id) {
  if (!id.is_number_float()) return id.dump();
  std::string_view text = source.text().substr(position_of_key(source, "id"));
  text = trimmed(text.substr(text.find(':') + 1));
  text = text.substr(0, text.find_first_not_of("+-.0123456789Ee"));
  return Json::parse(text, nullptr, false) == id ? std::string(text) : id.dump();
}

Schedule read_slots(const Source& source, const Json& object, const std::string& key) {
  Schedule slots;
  for (const std::int64_t agent : whole_numbers(source, object, key)) {
    if (agent != static_cast<std::int32_t>(agent))
      source.fail(position_of_key(source, key), fmt::format("{} cannot be an agent's number", agent));
    slots.push_back(static_cast<std::int32_t>(agent));
  }
  return slots;
}

Triples read_triples(const Source& source, const Json& list) {
  if (!list.is_array() || !std::all_of(list.begin(), list.end(),
                                       [](const Json& each) { return each.is_array() && each.size() == 3; }))
    source.fail(position_of_key(source, "triples"), R"("triples" must be a list of [a,b,c])");
  Triples triples(list.size());
  for (std::size_t i = 0; i < triples.size(); ++i) {
    for (std::size_t place = 0; place < 3; ++place)
      triples[i][place] = whole_number(source, "triples", list[i][place]);
  }
  return triples;
}

Certificate read_certificate(const Source& source, const Json& certificate) {
  const Json kind = certificate.is_object() ? certificate.value("kind", Json()) : Json();
  if (kind == "density") return {Certificate::Kind::density};
  if (kind == "prefix" && has(certificate, "agents"))
    return {Certificate::Kind::prefix, whole_number(source, "agents", certificate.at("agents"))};
  if (kind == "dual" && has(certificate, "frequency") && has(certificate, "first") &&
      has(certificate, "second")) {
    return {Certificate::Kind::dual, 0, whole_numbers(source, certificate, "frequency"),
            whole_numbers(source, certificate, "first"), whole_numbers(source, certificate, "second")};
  }
  source.fail(
      position_of_key(source, "certificate"),
      R"(a certificate must be {"kind":"density"}, {"kind":"prefix","agents":j} or {"kind":"dual","frequency":[...],"first":[...],"second":[...]})");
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

Covering read_json_instance(const Source& source, std::optional<std::int64_t> asked_visits, std::string* id) {
  const Json json = parse_object(source);
  if (id != nullptr && has(json, "id")) *id = id_text(source, json.at("id"));
  constexpr std::array keys{"frequencies", "counts", "visits", "switch_after", "later_frequencies", "id"};
  for (const auto& item : json.items()) {
    if (std::find(keys.begin(), keys.end(), item.key()) != keys.end()) continue;
    source.fail(position_of_key(source, item.key()),
                fmt::format("unknown key {}; the keys are {}", in_quotes(item.key()), fmt::join(keys, ", ")));
  }
  if (!has(json, "frequencies")) source.fail("the key \"frequencies\" is missing");
  const bool varies = has(json, "switch_after");
  if (varies != has(json, "later_frequencies"))
    source.fail(R"("switch_after" and "later_frequencies" go together; give both or neither)");
  const std::int64_t visits = has(json, "visits") ? read_visits(source, json.at("visits"))
                                                  : asked_visits.value_or(varies ? Covering::forever : 2);
  if (visits != asked_visits.value_or(visits))
    source.fail(position_of_key(source, "visits"),
                R"("visits" differs from --visits; leave out one of them)");
  if (varies && visits != Covering::forever)
    source.fail(position_of_key(source, "switch_after"), R"(frequencies can vary only if "visits" is "inf")");

  const auto read_covering = [&](const char* key) {
    const std::vector<std::int64_t> frequencies = whole_numbers(source, json, key);
    return has(json, "counts") ? Covering(frequencies, whole_numbers(source, json, "counts"))
                               : Covering(frequencies);
  };
  Covering covering = read_covering("frequencies");
  covering.set_visits(visits);
  if (!varies) return covering;
  if (json.at("later_frequencies").is_array() &&
      json.at("later_frequencies").size() != json.at("frequencies").size()) {
    source.fail(position_of_key(source, "later_frequencies"),
                R"("later_frequencies" must have one entry for each of "frequencies")");
  }
  covering.set_switch(whole_number(source, "switch_after", json.at("switch_after")),
                      read_covering("later_frequencies"));
  return covering;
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
  if (has(json, "prefix")) claim.prefix = read_slots(source, json, "prefix");
  if (has(json, "schedule")) claim.schedule = read_slots(source, json, "schedule");
  if (has(json, "triples")) claim.triples = read_triples(source, json.at("triples"));
  if (has(json, "certificate")) claim.certificate = read_certificate(source, json.at("certificate"));
  return claim;
}

}  // namespace pinmatch::cli
