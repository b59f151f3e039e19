// The instances of a batch's input, as they arrive: one a line, one a row of a table, or the values of other
// JSON.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "io/readers/batch_table.hpp"
#include "io/readers/json_splitter.hpp"
#include "io/readers/line_reader.hpp"

namespace pinmatch::io {

class BatchReader {
 public:
  struct Entry {
    std::uint64_t line;      // where it begins
    std::string_view text;   // for read_entry(), and valid until the next call
    bool is_header = false;  // or another line that says how to read the rest
  };

  // As LineReader's. Of the options it also takes `columns` and `warn`.
  BatchReader(const std::string& path, ReadOptions options, const Input* held = nullptr);

  // As LineReader::next().
  std::optional<Entry> next(bool may_wait);

  bool has_ended() const {
    return lines_.has_ended() && rest_.empty() && !held_ && !json_.is_open() && opening_.empty();
  }
  std::optional<double> fraction_read() const { return lines_.fraction_read(); }

 private:
  std::optional<Entry> next_entry(bool may_wait);
  std::optional<Entry> entry_of(LineReader::Line line);
  bool joins_opening(LineReader::Line line);
  bool cannot_await_header() const;
  void end_opening(std::string_view first_row);
  bool takes_header(std::string_view text);
  void watch_for_ids(std::string_view text);
  void tell_of_table() const;
  void tell(const std::string& message, bool is_guess) const;
  Entry keep(std::uint64_t line, const EntryParts& parts);

  // A line before the first instance. It is a faulty instance, unless a header comes and makes it a title.
  struct OpeningLine {
    std::uint64_t number;
    std::string text;
    bool is_header;
  };

  LineReader lines_;
  ReadOptions options_;
  std::uint64_t line_ = 0;
  std::uint64_t instances_ = 0;  // on plain lines
  bool has_begun_ = false;
  bool may_have_ids_ = true;
  std::deque<OpeningLine> opening_;
  std::optional<char> delimiter_;
  std::string header_;
  std::uint64_t header_line_ = 0;
  std::optional<BatchTable> table_;
  JsonSplitter json_;
  std::string_view rest_;  // of the line, for the splitter
  std::optional<LineReader::Line> held_;
  std::string packed_;
};

}  // namespace pinmatch::io
