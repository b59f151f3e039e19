#include "cli/sweeps/resume.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "cli/terminal/failure.hpp"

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

}  // namespace

engine::Tally resume(Destination& file, InstanceLines& lines, const Recorder& recorder) {
  engine::Tally tally;
  const auto refuse = [&](const std::optional<engine::Items::Item>& line) {
    throw Failure(fmt::format(
        "{}:{}: cannot resume: {}. The file is unchanged", file.name(), tally.total() + 1,
        line ? fmt::format("this is not the result for line {} of the input with these options", line->number)
             : "the input has no line for this, so it is not the same"));
  };
  std::uint64_t whole_bytes = 0;
  std::string text;
  std::array<char, 1U << 16U> block{};
  for (ssize_t count = 0; (count = read(file.descriptor(), block.data(), block.size())) != 0;) {
    if (count < 0) throw Failure(fmt::format("cannot read {}: {}", file.name(), std::strerror(errno)));
    std::size_t begin = 0;
    std::size_t end = text.size();
    text.append(block.data(), static_cast<std::size_t>(count));
    for (; (end = text.find('\n', end)) != std::string::npos; begin = ++end) {
      const std::string_view record = std::string_view(text).substr(begin, end - begin);
      const std::optional<engine::Items::Item> line = wait_for_line(lines, recorder, record);
      const std::optional<engine::Tally> own = line ? recorder.recognize(*line, record) : std::nullopt;
      if (!own) refuse(line);
      tally.add(*own);
    }
    whole_bytes += begin;
    text.erase(0, begin);
  }
  // After a crash of the machine, a file may end in zero bytes.
  text.erase(text.find_last_not_of('\0') + 1);
  if (!text.empty()) {
    const std::optional<engine::Items::Item> line = wait_for_line(lines, recorder, {});
    if (!line || !recorder.could_begin(*line, text)) refuse(line);
    lines.put_back(*line);
  }
  file.cut_at(whole_bytes);
  return tally;
}

}  // namespace pinmatch::cli
