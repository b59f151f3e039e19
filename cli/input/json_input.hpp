// The JSON that the program reads: instances, and its own results.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/input/source.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::cli {

// As opposed to a list in braces.
bool is_json_object(const Source& source);

Covering read_json_instance(const Source& source);

// What a result offers for checking. Keys that are not needed for that are passed over.
struct Claim {
  std::optional<std::string> answer;
  std::optional<Schedule> schedule;
  std::optional<Certificate> certificate;
};

Claim read_json_result(const Source& source);

}  // namespace pinmatch::cli
