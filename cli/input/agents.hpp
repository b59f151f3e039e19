// Covering instances and schedules, from lists, CSV and JSON. The content tells the format, not the file's
// name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/input/source.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/rn3dm.hpp"

namespace pinmatch::cli {

struct Agents {
  // One row of a table: the agents after the previous row's, up to `last_agent`.
  struct Name {
    std::int64_t last_agent;
    std::string text;
  };

  Covering covering;
  std::vector<Name> names;  // empty if the input gives none

  // Agents that share a row are numbered within it: "nurse 2".
  std::string name_of(std::int64_t agent) const;
};

// `visits` is what the user asked for. It is an error if the source says otherwise.
Agents read_agents(const Source& source, std::optional<std::int64_t> visits = std::nullopt);

// A list or JSON. `id` gets the JSON's, as JSON, even if the rest is faulty.
Covering read_instance_line(const Source& source, std::optional<std::int64_t> visits, std::string& id);

// From a list.
Rn3dm read_rn3dm(const Source& source);

Schedule read_schedule(const Source& source);

}  // namespace pinmatch::cli
