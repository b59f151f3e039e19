// From a file to its tables. The content tells the format, not the file's name. Where two readings are
// credible, the file is refused, and the message's setting chooses between them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "io/question/survey.hpp"
#include "io/readers/graph_formats.hpp"

namespace pinmatch::io {

// Of the options it takes those about the layout, and none about the values.
GraphTables read_tables(const Source& source, const ReadOptions& options);

// Whether rows that begin with no sizes are a cost table, and not edges. Fails if they could be either.
bool is_cost_table(const Source& source, const Survey& survey);

GraphTables read_cost_table(const Source& source, const Survey& survey, const ReadOptions& options);

// Whether some are ranks that count up from 1, as "choice 1" and "choice 2" are.
bool heads_ranks(const std::vector<std::string>& headings);

// Nothing unless the format or the headings say that the rows are ranked choices.
std::optional<GraphTables> read_choices(const Source& source, const Sample& sample,
                                        const ReadOptions& options);

// The table has a header, and the roles of edge_roles().
GraphTables read_edge_table(const Source& source, Table table, const ReadOptions& options);
GraphTables read_edge_list(const Source& source, const Sample& sample, const ReadOptions& options);

// Whether comments as SNAP and KONECT write them, or arrows as in "a -> b", show that it is such a list.
bool is_marked_as_list(const Sample& sample);

// Says how the file is read, unless the user has chosen the format.
inline void note_reading(const Source& source, const ReadOptions& options, const std::string& reading,
                         Setting setting) {
  if (options.format.empty()) source.note_guess("read as " + reading, setting);
}

}  // namespace pinmatch::io
