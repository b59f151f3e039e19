#include "io/readers/batch_reader.hpp"

#include <fmt/core.h>

#include <new>
#include <utility>

#include "io/base/words.hpp"
#include "io/readers/sample.hpp"

namespace pinmatch::io {
namespace {

std::string_view without_padding(std::string_view line) {
  if (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
  return trimmed(line);
}

// Not a blank line, a comment, a Markdown fence or a spreadsheet's empty row.
bool holds_anything(std::string_view line) {
  return line.find_first_not_of(",;\t \x1a") != std::string_view::npos && !line.starts_with('#') &&
         !line.starts_with("//") && !line.starts_with("```");
}

}  // namespace

BatchReader::BatchReader(const std::string& path, ReadOptions options, const Input* held)
    : lines_(path, options, held), options_(std::move(options)) {
  BatchTable::check_choice(options_.columns);
}

std::optional<BatchReader::Entry> BatchReader::next(bool may_wait) {
  const auto refuse = [&](const std::string& message, Setting setting) {
    throw ReadError({lines_.name(), static_cast<std::int64_t>(line_), message, setting});
  };
  try {
    return next_entry(may_wait);
  } catch (const ReadError& error) {
    if (!error.diagnostic.input.empty()) throw;
    refuse(error.diagnostic.message, error.diagnostic.setting);
  } catch (const InvalidInput& invalid) {
    refuse(invalid.what(), Setting::none);
  } catch (const std::bad_alloc&) {
    refuse("the instance does not fit in the memory that this process may use", Setting::none);
  }
  return std::nullopt;
}

std::optional<BatchReader::Entry> BatchReader::next_entry(bool may_wait) {
  while (true) {
    if (has_begun_ && !opening_.empty()) {
      OpeningLine first = std::move(opening_.front());
      opening_.pop_front();
      packed_ = std::move(first.text);
      return Entry{first.number, packed_, first.is_header};
    }
    if (!rest_.empty()) {
      if (const std::optional<JsonSplitter::Value> value = json_.scan(rest_, line_))
        return keep(value->line, value->parts);
    }
    const std::optional<LineReader::Line> line =
        held_ ? std::exchange(held_, std::nullopt) : lines_.next(may_wait);
    if (json_.is_open() && (line ? json_.is_broken_by(line->text) : lines_.has_ended())) {
      held_ = line;
      const JsonSplitter::Value value = json_.give_up(line_);
      return keep(value.line, value.parts);
    }
    if (line) line_ = line->number;
    if (!has_begun_ && (line ? !joins_opening(*line) : cannot_await_header())) {
      held_ = line;
      end_opening(line ? line->text : "");
    } else if (!line) {
      return std::nullopt;
    } else if (!has_begun_) {
      continue;
    } else if (json_.is_open()) {
      rest_ = line->text;
    } else if (const std::optional<Entry> entry = entry_of(*line)) {
      return entry;
    }
  }
}

std::optional<BatchReader::Entry> BatchReader::entry_of(LineReader::Line line) {
  if (!may_have_ids_ && !table_ && !line.text.empty() && is_digit(line.text.front()))
    return Entry{line.number, line.text};
  const std::string_view text = without_padding(line.text);

  // In a table, "#7" may be an id.
  const bool has_hash_id = table_ && text.size() > 1 && text.front() == '#' && is_digit(text[1]);
  if (!holds_anything(text) && !has_hash_id) return std::nullopt;
  if (!table_ && !options_.columns.empty())
    table_ = BatchTable::without_header(line.text, delimiter_, options_.columns);
  if (table_)
    return text == header_ || is_rule(text) ? Entry{line.number, line.text, true}
                                            : keep(line.number, table_->entry_of(line.text));
  if (JsonSplitter::begins_at(text)) {
    rest_ = text;
    return std::nullopt;
  }
  if (may_have_ids_) watch_for_ids(text);
  return Entry{line.number, line.text};
}

bool BatchReader::joins_opening(LineReader::Line line) {
  constexpr std::size_t most_lines = 100;
  const std::string_view text = without_padding(line.text);
  const bool is_header = opening_.size() < most_lines && takes_header(line.text);
  if (is_header && table_) {
    for (OpeningLine& title : opening_) title.is_header = true;
  }
  if (!holds_anything(text))
    return !table_ || !text.starts_with('#') || text.size() < 2 || !is_digit(text[1]);
  const bool may_be_title =
      !table_ && options_.columns.empty() && opening_.size() < most_lines && is_word(text.substr(0, 1));
  if (is_header || may_be_title) opening_.push_back({line.number, std::string(line.text), is_header});
  return is_header || may_be_title;
}

// In a pipe, a faulty first line is answered before the next one comes.
bool BatchReader::cannot_await_header() const {
  return lines_.has_ended() || (!opening_.empty() && !opening_.back().is_header && !lines_.fraction_read());
}

void BatchReader::end_opening(std::string_view first_row) {
  has_begun_ = true;
  if (table_ && !table_->meet_first_row(first_row, options_.columns)) table_.reset();
  if (table_) tell_of_table();
}

bool BatchReader::takes_header(std::string_view text) {
  constexpr std::size_t most_header_bytes = std::size_t{1} << 22U;
  if (text.size() > most_header_bytes || text.find('\0') != std::string_view::npos) return false;
  const Source source = Source::from_line(text);
  const std::string_view line = trimmed(source.text());
  if (const std::optional<char> declared = declared_delimiter(source.text())) {
    delimiter_ = declared;
    return true;
  }
  const bool is_in_comment = line.starts_with('#') && line.find_first_of(",;\t") != 1;
  if (!is_in_comment && !line.starts_with('#') && !holds_anything(line)) return false;
  std::optional<BatchTable> table = BatchTable::under(is_in_comment ? trimmed(line.substr(1)) : source.text(),
                                                      is_in_comment, delimiter_, options_.columns);
  // Of two headers, a narrower first one is a title.
  if (!table || (table_ && !header_.starts_with('#') && (is_in_comment || table->width() <= table_->width())))
    return false;
  table_ = std::move(table);
  header_ = without_padding(text);
  header_line_ = line_;
  return true;
}

void BatchReader::tell_of_table() const {
  if (!options_.columns.empty()) return;
  tell(table_->reading(), true);
  if (const std::vector<std::string> unused = table_->unused_headings(); !unused.empty())
    tell(fmt::format(unused.size() == 1 ? fmt::runtime("column {} is not used")
                                        : fmt::runtime("columns {} are not used"),
                     quoted_list(unused)),
         false);
}

void BatchReader::watch_for_ids(std::string_view text) {
  constexpr std::uint64_t telling = 3;
  const std::size_t end = text.find_first_of(",;\t ");
  may_have_ids_ = end != std::string_view::npos && text.substr(0, end) == std::to_string(++instances_);
  if (!may_have_ids_ || instances_ < telling) return;
  may_have_ids_ = false;
  tell(
      "the first column counts up from 1, and is read as frequencies; if it has ids, give the table a header "
      "or choose id=1",
      false);
}

void BatchReader::tell(const std::string& message, bool is_guess) const {
  if (options_.warn)
    options_.warn({lines_.name(), is_guess ? 0 : static_cast<std::int64_t>(table_ ? header_line_ : line_),
                   message, Setting::columns, is_guess});
}

BatchReader::Entry BatchReader::keep(std::uint64_t line, const EntryParts& parts) {
  packed_ = parts.packed();
  return {line, packed_};
}

}  // namespace pinmatch::io
