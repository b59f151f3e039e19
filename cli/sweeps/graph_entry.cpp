#include "cli/sweeps/graph_entry.hpp"

#include <filesystem>
#include <memory>
#include <new>
#include <utility>

#include "engine/runtime/packing.hpp"
#include "io/question/bind.hpp"
#include "io/question/json_question.hpp"

namespace pinmatch::cli {
namespace {

// No other entry begins so. The entry's size follows, then the entry, and then a file's bytes or why it has
// none. The reason is empty if the file did not fit in memory.
constexpr std::string_view has_bytes = "\n@";
constexpr std::string_view has_fault = "\n!";
constexpr std::size_t most_attached_bytes = std::size_t{1} << 30U;

io::Source source_of(std::string_view entry, std::string& id, io::Warn warn = {}) {
  std::string_view visits;
  return io::Source::from_line(io::instance_of(without_attachment(entry), id, visits), std::move(warn));
}

Input attached_file(std::string_view entry, const std::string& name) {
  const std::string_view rest = attachment_of(entry);
  if (entry.starts_with(has_fault) && rest.empty()) throw std::bad_alloc();
  if (entry.starts_with(has_fault)) throw InvalidInput(std::string(rest));
  return {std::string(rest), io::printable(name)};
}

}  // namespace

std::optional<std::string> with_file_attached(std::string_view entry, bool is_alone) {
  if (entry.empty() || io::is_digit(entry.front()) || entry.find("\"graph\"") == std::string_view::npos ||
      !io::is_about_a_graph(entry))
    return std::nullopt;
  const auto packed = [&](std::string_view mark, std::string_view rest) {
    std::string bytes(mark);
    engine::pack<std::uint64_t>(bytes, entry.size());
    return std::move(bytes.append(entry).append(rest));
  };
  try {
    std::string id;
    const io::Source source = source_of(entry, id);
    const io::JsonGraph json(source);
    if (!json.names_a_file()) return std::nullopt;
    const std::string path = io::text_at(json.members(), "graph");
    std::error_code error;
    // A pipe or a device could hold up the whole batch, and would not give the same again.
    if (path == "-" ||
        (std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error)))
      return packed(has_fault, io::in_quotes(path) + " is not a regular file");
    if (const std::uintmax_t size = std::filesystem::file_size(path, error);
        !error && size > most_attached_bytes)
      return packed(has_fault, io::in_quotes(path) + " is larger than 1 GiB, which is the limit in a batch");
    return packed(has_bytes, read_file(path).bytes);
  } catch (const InvalidInput& invalid) {
    return packed(has_fault, invalid.what());
  } catch (const std::bad_alloc&) {
    if (!is_alone) throw;
    return packed(has_fault, {});
  }
}

std::string_view attachment_of(std::string_view entry) {
  const std::string_view inner = without_attachment(entry);
  return entry.substr(static_cast<std::size_t>(inner.data() - entry.data()) + inner.size());
}

std::string_view without_attachment(std::string_view entry) {
  if (!entry.starts_with(has_bytes) && !entry.starts_with(has_fault)) return entry;
  entry.remove_prefix(has_bytes.size());
  const auto size = engine::unpack<std::uint64_t>(entry);
  return entry.substr(0, size);
}

GraphEntry read_graph_entry(std::string_view entry, std::string& id) {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  const io::Warn warn = [&](const Diagnostic& remark) {
    (remark.is_guess ? notes : warnings).push_back(io::with_hint(remark, io::Spelling::json));
  };
  const io::Source source = source_of(entry, id, warn);
  const io::JsonGraph json(source);
  const io::Members members = json.members();
  if (members.has("id")) id = members["id"].dump();
  try {
    const io::Question question = io::question_of(json);
    const ReadOptions options = question.read_options(warn);
    auto file = std::make_shared<const GraphFile>(
        json.names_a_file() ? read_graph(attached_file(entry, io::text_at(members, "graph")), options)
                            : io::bind_question(json.read(options.sides), options));
    io::Posed posed(question, std::move(file), warn);
    return {std::move(posed), question.spectrum, std::move(warnings), std::move(notes)};
  } catch (const ReadError& error) {
    throw InvalidInput(io::with_hint(error.diagnostic, io::Spelling::json));
  }
}

std::string id_of_graph_entry(std::string_view entry) {
  std::string id;
  const io::Source source = source_of(entry, id);
  const io::JsonGraph json(source);
  return json.members().has("id") ? json.members()["id"].dump() : id;
}

}  // namespace pinmatch::cli
