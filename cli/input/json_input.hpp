// The JSON that the program reads: instances, and its own results.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/input/source.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/rn3dm.hpp"

namespace pinmatch::cli {

// As opposed to a list in braces.
bool is_json_object(const Source& source);

// `id` gets that of the instance, as JSON, before anything else is looked at.
Covering read_json_instance(const Source& source, std::optional<std::int64_t> asked_visits,
                            std::string* id = nullptr);

// What a result offers for checking. Keys that are not needed for that are passed over.
struct Claim {
  std::optional<std::string> answer;
  Schedule prefix;
  std::optional<Schedule> schedule;
  std::optional<Triples> triples;
  std::optional<Certificate> certificate;
};

Claim read_json_result(const Source& source);

}  // namespace pinmatch::cli
