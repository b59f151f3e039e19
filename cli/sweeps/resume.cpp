#include "cli/sweeps/resume.hpp"

#include <fmt/core.h>

#include "cli/sweeps/other_options.hpp"
#include "cli/sweeps/stored_lines.hpp"
#include "cli/terminal/failure.hpp"
#include "io/base/numbers.hpp"
#include "problems/wording.hpp"

namespace pinmatch::cli {
namespace {

// A header has no record, except where 1.0.0 wrote one that refuses it.
std::optional<engine::Items::Item> wait_for_line(InstanceLines& lines, const Recorder& recorder,
                                                 std::string_view record) {
  while (const std::optional<io::BatchReader::Entry> entry = lines.wait_for_entry()) {
    const engine::Items::Item line{entry->line, entry->text};
    if (!entry->is_header || recorder.recognize(line, record)) return line;
  }
  return std::nullopt;
}

std::string why_not(std::optional<engine::Items::Item> line, std::string_view record,
                    const Arguments& arguments, bool is_first) {
  constexpr std::string_view start = R"({"line":)";
  if (!record.starts_with(start)) return "this is no result of a batch";
  if (!line) return "the input has no line for this result, so the input or --shard differs";
  const io::WholeNumber own = io::read_whole(record.substr(start.size(), record.find(',') - start.size()));
  if (own && std::cmp_not_equal(own.value, line->number))
    return fmt::format("this result is for line {}, but line {} is due, so the input or --shard differs",
                       own.value, line->number);
  if (const std::optional<std::string> option = find_other_option(arguments, *line, record))
    return "this result was written " + *option;
  if (!is_first) return fmt::format("line {} of the input, or this result for it, has changed", line->number);
  return fmt::format(
      "this is not the result for line {} with these options; has the input changed, or --seed, --visits, "
      "--method, --error, --time-limit or --memory-limit?",
      line->number);
}

}  // namespace

engine::Tally resume(Destination& file, InstanceLines& lines, const Recorder& recorder) {
  engine::Tally tally;
  const auto refuse = [&](std::optional<engine::Items::Item> line, std::string_view record) {
    const std::string why = why_not(line, record, recorder.arguments(), tally.total() == 0);
    throw Failure(fmt::format("{}:{}: cannot resume: {}{} The file is unchanged", file.name(),
                              tally.total() + 1, why, why.ends_with('?') ? "" : "."));
  };
  StoredLines stored(file);
  while (const std::optional<std::string_view> record = stored.next()) {
    const std::optional<engine::Items::Item> line = wait_for_line(lines, recorder, *record);
    const std::optional<engine::Tally> own = line ? recorder.recognize(*line, *record) : std::nullopt;
    own ? tally.add(*own) : refuse(line, *record);
  }
  if (!stored.rest().empty()) {
    const std::optional<engine::Items::Item> line = wait_for_line(lines, recorder, {});
    line&& recorder.could_begin(*line, stored.rest()) ? lines.put_back(*line) : refuse(line, stored.rest());
  }
  stored.cut_at(stored.bytes());
  if (tally.total() > 0)
    tell(fmt::format("{}: kept {}", file.name(),
                     problems::plural(static_cast<std::int64_t>(tally.total()), "result")));
  return tally;
}

}  // namespace pinmatch::cli
