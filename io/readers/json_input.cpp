#include "io/readers/json_input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/base/answers.hpp"
#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/json_value.hpp"
#include "io/readers/limits.hpp"
#include "problems/limits.hpp"

namespace pinmatch::io {
namespace {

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

std::int64_t read_visits(const Members& members) {
  const std::string text = members["visits"].spelling();
  const std::optional<std::int64_t> visits = read_visits_word(text);
  if (!visits) {
    members.fail("visits", fmt::format(R"("visits" must be a whole number from 1 to {}, or "inf", not {})",
                                       Covering::max_visits, in_quotes(text)));
  }
  return *visits;
}

Covering read_covering(const Members& members, std::string_view key) {
  std::vector<std::int64_t> storage;
  const std::vector<std::int64_t>& frequencies = members.wholes(key, members[key], storage);
  return members.has("counts") ? Covering(frequencies, members.wholes("counts")) : Covering(frequencies);
}

Answer read_answer(const Members& members) {
  const std::optional<Answer> answer = answer_named(members["answer"].text);
  if (!answer) members.fail("answer", R"("answer" must be "yes", "no" or "unknown")");
  return *answer;
}

Schedule read_slots(const Members& members, std::string_view key) {
  std::vector<std::int64_t> storage;
  Schedule slots;
  for (const std::int64_t agent : members.wholes(key, members[key], storage)) {
    if (agent != static_cast<std::int32_t>(agent))
      members.fail(key, fmt::format("{} cannot be an agent's number", agent));
    slots.push_back(static_cast<std::int32_t>(agent));
  }
  return slots;
}

Triples read_triples(const Members& members) {
  const JsonValue& list = members["triples"];
  const auto is_triple = [](const JsonValue& each) {
    return each.kind == JsonValue::Kind::list && each.size() == 3;
  };
  if (list.kind != JsonValue::Kind::list || !list.wholes.empty() ||
      !std::all_of(list.others.begin(), list.others.end(), is_triple))
    members.fail("triples", R"("triples" must be a list of [a,b,c])");
  Triples triples;
  std::vector<std::int64_t> storage;
  for (const JsonValue& triple : list.others)
    std::copy_n(members.wholes("triples", triple, storage).begin(), 3, triples.emplace_back().begin());
  return triples;
}

Certificate read_certificate(const Members& members) {
  const std::string kind = members.has("kind") ? members["kind"].text : "";
  if (kind == "density") return {Certificate::Kind::density};
  if (kind == "prefix" && members.has("agents")) return {Certificate::Kind::prefix, members.whole("agents")};
  if (kind == "dual" && members.has("frequency") && members.has("first") && members.has("second")) {
    return {Certificate::Kind::dual, 0, members.wholes("frequency"), members.wholes("first"),
            members.wholes("second")};
  }
  members.fail(
      "certificate",
      R"(a certificate must be {"kind":"density"}, {"kind":"prefix","agents":j} or {"kind":"dual","frequency":[...],"first":[...],"second":[...]})");
}

Claim read_claim(const Source& source, const JsonValue& json) {
  const Members members(source, json);
  Claim claim;
  if (members.has("answer")) claim.answer = read_answer(members);
  if (members.has("prefix")) claim.prefix = read_slots(members, "prefix");
  if (members.has("schedule")) claim.schedule = read_slots(members, "schedule");
  if (members.has("triples")) claim.triples = read_triples(members);
  if (members.has("certificate")) claim.certificate = read_certificate({source, members["certificate"]});
  return claim;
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
  refuse_long_json_list(source, Covering::max_agents);
  const JsonValue json = parse_json_object(source);
  const Members members(source, json);
  if (id != nullptr && members.has("id")) *id = members["id"].dump();
  constexpr std::array keys{"frequencies", "counts", "visits", "switch_after", "later_frequencies", "id"};
  for (const std::string& key : json.keys) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end())
      members.fail(key,
                   fmt::format("unknown key {}; the keys are {}", in_quotes(key), fmt::join(keys, ", ")));
  }
  if (!members.has("frequencies")) source.fail("the key \"frequencies\" is missing");
  const bool varies = members.has("switch_after");
  if (varies != members.has("later_frequencies"))
    source.fail(R"("switch_after" and "later_frequencies" go together; give both or neither)");
  const std::int64_t visits =
      members.has("visits") ? read_visits(members) : asked_visits.value_or(varies ? Covering::forever : 2);
  if (visits != asked_visits.value_or(visits))
    members.fail("visits", R"("visits" differs from the number that was asked for; leave out one of them)",
                 Setting::visits);
  if (varies && visits != Covering::forever)
    members.fail("switch_after", R"(frequencies can vary only if "visits" is "inf")");

  Covering covering = read_covering(members, "frequencies");
  covering.set_visits(visits);
  if (!varies) return covering;
  const JsonValue& later = members["later_frequencies"];
  if (later.kind == JsonValue::Kind::list && later.size() != members["frequencies"].size())
    members.fail("later_frequencies", R"("later_frequencies" must have one entry for each of "frequencies")");
  covering.set_switch(members.whole("switch_after"), read_covering(members, "later_frequencies"));
  return covering;
}

Claim read_json_result(const Source& source) {
  refuse_long_json_list(source, problems::max_slots);
  return read_claim(source, parse_json_object(source));
}

bool is_batch_output(std::string_view text) {
  text = trimmed(text);
  const std::string_view first = trimmed(take_line(text));
  return first.starts_with('{') && first.ends_with('}') && first.find("\"line\"") != std::string_view::npos &&
         first.find("\"check\"") != std::string_view::npos;
}

BatchRecord read_batch_record(const Source& source) {
  refuse_long_json_list(source, problems::max_slots);
  const JsonValue json = parse_json_object(source);
  const Members members(source, json);
  if (!members.has("line")) source.fail("the key \"line\" is missing");
  return {members.whole("line"), members.has("id") ? members["id"].dump() : "", read_claim(source, json)};
}

}  // namespace pinmatch::io
