#include "cli/sweeps/graph_entry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <filesystem>
#include <new>
#include <utility>

#include "cli/flags/option_values.hpp"
#include "engine/runtime/packing.hpp"
#include "io/readers/json_graph.hpp"

namespace pinmatch::cli {
namespace {

using io::JsonValue;
using io::Members;

// No other entry begins so. The entry's size follows, then the entry, and then a file's bytes or why it has
// none. The reason is empty if the file did not fit in memory.
constexpr std::string_view has_bytes = "\n@";
constexpr std::string_view has_fault = "\n!";
constexpr std::size_t most_attached_bytes = std::size_t{1} << 30U;

io::Source source_of(std::string_view entry, std::string& id, Warn warn = {}) {
  std::string_view visits;
  return io::Source::from_line(io::instance_of(without_attachment(entry), id, visits), std::move(warn));
}

std::string text_at(const Members& members, std::string_view key) {
  if (members[key].kind != JsonValue::Kind::string)
    members.fail(key, fmt::format("\"{}\" must be a string", key));
  return members[key].text;
}

bool is_set(const Members& members, std::string_view key) {
  if (!members.has(key)) return false;
  if (const std::string text = members[key].dump(); text != "true" && text != "false")
    members.fail(key, fmt::format("\"{}\" must be true or false", key));
  return members[key].text == "true";
}

// A number; a list of the two ends, with null for an open one; or a string as the flag takes it.
Range range_at(const Members& members, std::string_view key, const JsonValue& value) {
  std::string text = value.spelling();
  if (value.kind == JsonValue::Kind::list && value.size() == 2) {
    std::vector<std::string> ends;
    for (const std::int64_t end : value.wholes) ends.push_back(std::to_string(end));
    for (const JsonValue& end : value.others)
      ends.push_back(end.kind == JsonValue::Kind::null ? "" : end.spelling());
    if (ends[0].empty() && ends[1].empty()) return {};
    text = ends[0] + ".." + ends[1];
  }
  const std::optional<Range> range = read_range(text);
  if (!range || range->least.value_or(INT64_MIN) > range->most.value_or(INT64_MAX))
    members.fail(
        key, fmt::format("in \"{}\", {} is neither a whole number nor a range such as [5,8] or [null,8]", key,
                         io::in_quotes(value.spelling())));
  return *range;
}

const JsonValue& object_at(const Members& members, std::string_view key, const char* example) {
  if (members[key].kind != JsonValue::Kind::object)
    members.fail(key, fmt::format("\"{}\" must be an object such as {}", key, example));
  return members[key];
}

void take_goal(const Members& members, Arguments& arguments) {
  Goal& goal = arguments.goal;
  if (members.has("target")) goal.weight = range_at(members, "target", members["target"]);
  if (members.has("counts")) {
    const JsonValue& counts = object_at(members, "counts", R"({"red":3,"blue":[1,2]})");
    for (std::size_t i = 0; i < counts.keys.size(); ++i) {
      if (!arguments.counts) arguments.counts.emplace();
      arguments.counts->emplace_back(counts.keys[i], range_at(members, "counts", counts.others[i]));
    }
  }
  if (is_set(members, "minimize")) goal.objective = Goal::Objective::minimize;
  if (is_set(members, "maximize") &&
      std::exchange(goal.objective, Goal::Objective::maximize) != Goal::Objective::none)
    members.fail("maximize", R"("minimize" excludes "maximize")");
  if (members.has("size") && !read_size(members["size"].spelling(), goal))
    members.fail("size", R"("size" must be "max", "any", "perfect" or a number of edges)");
  arguments.spectrum = is_set(members, "spectrum");
  if (arguments.spectrum && (arguments.counts || arguments.has_target() || needs_goal(arguments)))
    members.fail("spectrum", R"("spectrum" takes no other goal)");
}

void take_reading(const Members& members, Arguments& arguments) {
  arguments.general =
      is_set(members, "general") || (members.has("bipartite") && !is_set(members, "bipartite"));
  arguments.bipartite =
      is_set(members, "bipartite") || (members.has("general") && !is_set(members, "general"));
  if (arguments.general && arguments.bipartite)
    members.fail("general", R"("general" contradicts "bipartite")");
  arguments.round = is_set(members, "round");
  if (members.has("scale")) arguments.scale = members.whole("scale");
  if (arguments.scale < 1) members.fail("scale", R"("scale" must be at least 1)");
  if (members.has("format")) arguments.format = text_at(members, "format");
  if (!members.has("graph") || !members.has("columns")) return;
  const JsonValue& columns = object_at(members, "columns", R"({"left":"who"})");
  for (std::size_t i = 0; i < columns.keys.size(); ++i)
    arguments.columns[columns.keys[i]] = columns.others[i].spelling();
}

Arguments arguments_of(const io::JsonGraph& json) {
  constexpr std::array keys{"edges",    "table",    "graph", "id",       "target",  "counts",
                            "minimize", "maximize", "size",  "spectrum", "general", "bipartite",
                            "columns",  "format",   "scale", "round"};
  const Members members = json.members();
  for (const std::string& key : json.keys()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end())
      members.fail(key, fmt::format("unknown key {}; the keys for a graph are {}", io::in_quotes(key),
                                    fmt::join(keys, ", ")));
  }
  Arguments arguments;
  take_goal(members, arguments);
  take_reading(members, arguments);
  return arguments;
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
    const std::string path = text_at(json.members(), "graph");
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
  const Warn warn = [&](const Diagnostic& warning) {
    if (!warning.is_guess) warnings.push_back(warning.input.empty() ? warning.message : to_string(warning));
  };
  const io::Source source = source_of(entry, id, warn);
  const io::JsonGraph json(source);
  const Members members = json.members();
  if (members.has("id")) id = members["id"].dump();
  const Arguments arguments = arguments_of(json);
  const ReadOptions options = read_options(arguments, warn);
  const auto read_attached = [&] {
    try {
      return read_graph(attached_file(entry, text_at(members, "graph")), options);
    } catch (const ReadError& error) {
      throw InvalidInput(error.what());  // with the file's name and line
    }
  };
  Question question(arguments, json.names_a_file() ? read_attached() : json.read(options), warn);
  return {std::move(question), arguments.spectrum, std::move(warnings)};
}

std::string id_of_graph_entry(std::string_view entry) {
  std::string id;
  const io::Source source = source_of(entry, id);
  const io::JsonGraph json(source);
  return json.members().has("id") ? json.members()["id"].dump() : id;
}

}  // namespace pinmatch::cli
