// A parsed JSON text. Numbers keep their digits, and a list of whole ones takes eight bytes for each. (The
// tree of nlohmann/json rounds, and allocates while it is destroyed, which ends the program if memory is
// short.)
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"

namespace pinmatch::io {

struct JsonValue {
  enum class Kind { null, literal, string, list, object };

  Kind kind = Kind::null;
  std::string text{};  // of a string, or a number, true or false as written

  // A list's entries are the `wholes` and then the `others`. An object's are the `others`, one for each key.
  std::vector<std::int64_t> wholes{};
  std::vector<JsonValue> others{};
  std::vector<std::string> keys{};

  std::size_t size() const { return wholes.size() + others.size(); }

  // Null if this is no object, or the key is absent or null.
  const JsonValue* find(std::string_view key) const;

  // As JSON, without white space and with only the escapes that JSON requires.
  std::string dump() const;

  // A string's text; anything else as JSON.
  std::string spelling() const { return kind == Kind::string ? text : dump(); }
};

// Comments are allowed.
JsonValue parse_json_object(const Source& source);

}  // namespace pinmatch::io
