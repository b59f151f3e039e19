// An entry of a batch that is a question about a graph. Its keys are the flags of `match`.
//
// The coordinator reads the file that it names and attaches the bytes, so the other ranks need no shared file
// system.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/question/question.hpp"
#include "io/readers/batch_entry.hpp"

namespace pinmatch::cli {

// Nothing unless the entry names a file. If that does not fit in memory, it throws std::bad_alloc, unless the
// entry `is_alone` in memory: then it is reading the result that throws.
std::optional<std::string> with_file_attached(std::string_view entry, bool is_alone);

// The file's bytes, or why it has none.
std::string_view attachment_of(std::string_view entry);

// The entry as the input has it.
std::string_view without_attachment(std::string_view entry);

inline bool is_graph_entry(std::string_view entry) { return io::is_about_a_graph(without_attachment(entry)); }

struct GraphEntry {
  io::Posed question;
  bool is_spectrum;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;  // how a file was read, where that is a guess
};

// `id` gets the entry's, as JSON, even if this throws InvalidInput.
GraphEntry read_graph_entry(std::string_view entry, std::string& id);

// Only that, of an entry that can be read.
std::string id_of_graph_entry(std::string_view entry);

}  // namespace pinmatch::cli
