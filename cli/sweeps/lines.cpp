#include "cli/sweeps/lines.hpp"

#include <new>
#include <utility>

#include "cli/flags/hints.hpp"
#include "cli/sweeps/graph_entry.hpp"

namespace pinmatch::cli {
namespace {

ReadOptions options_of(const Arguments& arguments) {
  ReadOptions options = arguments.question.reading;
  options.warn = tell_warning;
  return options;
}

}  // namespace

InstanceLines::InstanceLines(const Arguments& arguments, const Input* held)
    : reader_(*arguments.file, options_of(arguments), held), shard_(arguments.shard) {}

std::optional<io::BatchReader::Entry> InstanceLines::next_entry(bool may_wait) {
  if (postponed_ && !may_wait) return std::nullopt;
  std::string().swap(with_file_);
  std::optional<io::BatchReader::Entry> entry = std::exchange(postponed_, std::nullopt);
  if (!entry) {
    entry = reader_.next(may_wait);
    while (entry && !shard_.has(entries_++)) entry = reader_.next(may_wait);
  }
  try {
    if (std::optional<std::string> whole = entry ? with_file_attached(entry->text, may_wait) : std::nullopt)
      entry->text = with_file_ = std::move(*whole);
  } catch (const std::bad_alloc&) {
    if (may_wait) throw;
    std::swap(postponed_, entry);
  }
  return entry;
}

std::optional<engine::Items::Item> InstanceLines::next(bool may_wait) {
  if (put_back_) return std::exchange(put_back_, std::nullopt);
  while (const std::optional<io::BatchReader::Entry> entry = next_entry(may_wait)) {
    if (!entry->is_header) return engine::Items::Item{entry->line, entry->text};
  }
  return std::nullopt;
}

std::optional<io::BatchReader::Entry> InstanceLines::wait_for_entry() {
  std::optional<io::BatchReader::Entry> entry;
  while (!entry && !has_ended()) entry = next_entry(true);
  return entry;
}

}  // namespace pinmatch::cli
