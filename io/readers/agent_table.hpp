// Whether a file of agents is a table, and which of its columns matter.
#pragma once

#include <optional>
#include <span>

#include "io/readers/table.hpp"

namespace pinmatch::io {

enum AgentRole : std::size_t { frequency_role, count_role, name_role };

std::span<const Role> agent_roles();

// Nothing if the text is to be read as a list. The table has a column of frequencies.
std::optional<Table> find_agent_table(const Source& source, const ReadOptions& options);

}  // namespace pinmatch::io
