// The lines of a file or a pipe, as they arrive, unpacked and decoded as a Source would. It holds little more
// than one line.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/base/descriptor.hpp"
#include "io/readers/encoding.hpp"
#include "io/readers/gzip.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

class LineReader {
 public:
  struct Line {
    std::uint64_t number;   // from 1
    std::string_view text;  // valid until the next call; it may have stray bytes
  };

  // A file, or standard input for "-". Of the options it takes the sheet. `held` has its bytes, if they have
  // been read already.
  explicit LineReader(const std::string& path, const ReadOptions& options = {}, const Input* held = nullptr);

  // Nothing at the end, or if no whole line is waiting. If it `may_wait`, it does so for a moment.
  std::optional<Line> next(bool may_wait);

  const std::string& name() const { return name_; }

  bool has_ended() const { return is_drained_ && fault_ == nullptr && begin_ == text_.size(); }

  // Of a regular file.
  std::optional<double> fraction_read() const;

 private:
  bool read_more(bool may_wait);
  bool read_bytes(bool may_wait);
  void unpack();
  void decode();

  std::string name_;
  std::string sheet_;
  std::function<void(const Diagnostic&)> warn_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool is_drained_ = false;
  bool is_at_end_of_file_ = false;
  bool knows_packing_ = false;
  std::optional<Inflater> inflater_;
  std::string packed_;            // read, and not yet unpacked
  bool may_unpack_more_ = false;  // without reading
  bool knows_encoding_ = false;
  std::optional<Converter> converter_;
  std::string bytes_;  // not yet decoded
  std::string text_;
  std::size_t begin_ = 0;    // of the next line
  std::size_t scanned_ = 0;  // no line ends between begin_ and here
  bool follows_return_ = false;
  const char* fault_ = nullptr;  // why the text ends before the file does
  std::uint64_t lines_ = 0;
};

}  // namespace pinmatch::io
