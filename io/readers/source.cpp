#include "io/readers/source.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>

#include "io/base/words.hpp"
#include "io/readers/encoding.hpp"
#include "io/readers/foreign.hpp"
#include "io/readers/gzip.hpp"
#include "io/readers/limits.hpp"
#include "io/readers/workbook.hpp"

namespace pinmatch::io {
namespace {

void refuse_zero_byte(const Source& source) {
  if (const std::size_t zero = source.text().find('\0'); zero != std::string::npos)
    source.fail(zero, "there is a zero byte, so this is not a text file");
}

// Text that was copied from Markdown with its ``` lines. The other lines keep their numbers.
void remove_code_fence(std::string& text) {
  constexpr std::string_view fence = "```";
  const std::string_view inside = trimmed(text);
  const std::size_t first_end = inside.find('\n');
  if (!inside.starts_with(fence) || !inside.ends_with(fence) || first_end == std::string_view::npos) return;
  const auto start = static_cast<std::size_t>(inside.data() - text.data());
  text.erase(start + inside.find_last_not_of('`') + 1).erase(start, first_end);
}

}  // namespace

Source Source::decode(Input input, std::function<void(const Diagnostic&)> warn, const std::string& sheet) {
  Source source({printable(input.name), std::move(warn)});
  std::string& bytes = input.bytes;
  if (is_gzip(bytes)) bytes = gunzip(source.name(), bytes);
  refuse_if_not_text(source.name(), bytes);
  unpack_workbook(source, bytes, sheet);
  const char* encoding = wide_encoding_of(bytes);
  bool is_whole = true;
  if (encoding == nullptr) {
    source.text_ = std::move(bytes);
  } else {
    is_whole = Converter(encoding).convert(bytes, source.text_) && bytes.empty();
  }
  normalize(source.text_);
  if (!is_whole) {
    source.fail(source.text_.size(), fmt::format("the text is not valid {}; save it as UTF-8", encoding));
  }
  refuse_zero_byte(source);
  if (const std::size_t stray = find_stray_byte(source.text_); stray < source.text_.size()) {
    source.warn(stray,
                "this is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8");
    source.text_ = with_stray_bytes_converted(source.text_);
  }
  remove_code_fence(source.text_);
  return source;
}

Source Source::from_text(std::string text) {
  Source source;
  source.text_ = std::move(text);

  return source;
}

Source Source::from_line(std::string_view line, std::function<void(const Diagnostic&)> warn) {
  Source source({{}, std::move(warn)});
  source.text_ = line;
  std::uint8_t highest = 0;  // found without a branch, so that the loop is vectorized
  for (const char c : line) highest = std::max(highest, static_cast<std::uint8_t>(c - ' '));
  if (highest <= '~' - ' ') return source;
  normalize(source.text_);
  refuse_zero_byte(source);
  if (find_stray_byte(source.text_) < source.text_.size())
    source.text_ = with_stray_bytes_converted(source.text_);
  return source;
}

std::int64_t Source::line_of(std::size_t position) const {
  const std::size_t first = position < released_ ? 0 : released_;
  return 1 + (first == 0 ? 0 : released_lines_) +
         static_cast<std::int64_t>(count_line_feeds(text().substr(first, position - first)));
}

void Source::release(std::size_t position) const {
  constexpr std::size_t step = std::size_t{1} << 21U;  // a huge page
  // Up to a page's end, so that the next release begins with a whole one.
  const std::size_t end = position - reinterpret_cast<std::uintptr_t>(&text_[position]) % step;
  released_lines_ = line_of(end) - 1;
  if (released_ > 0) madvise(&text_[released_], end - released_, MADV_DONTNEED);
  released_ = end;
  next_release_ = end + step;
}

void Remarks::fail_on(std::int64_t line, const std::string& message, Setting setting) const {
  throw ReadError({name_, line, message, setting});
}

void Remarks::fail(const std::string& message, Setting setting) const { fail_on(0, message, setting); }

void Remarks::warn_on(std::int64_t line, const std::string& message, Setting setting) const {
  if (!hears_warnings()) return;
  warn_(++warnings_ <= most_warnings ? Diagnostic{name_, line, message, setting}
                                     : Diagnostic{name_, 0, "there are more warnings, which are not shown"});
}

void Source::fail(std::size_t position, const std::string& message, Setting setting) const {
  fail_on(line_of(position), message, setting);
}

void Source::warn(std::size_t position, const std::string& message, Setting setting) const {
  if (hears_warnings()) warn_on(line_of(position), message, setting);
}

void Source::warn_if_cut_off() const {
  if (!text_.ends_with('\n'))
    warn(text_.size(), "the last line has no line ending; check that its last number is complete");
}

void Remarks::note_guess(const std::string& message, Setting setting) const {
  if (warn_) warn_({name_, 0, message, setting, true});
}

void check_format(const std::string& format, const std::vector<std::string>& known) {
  if (!format.empty() && std::find(known.begin(), known.end(), format) == known.end())
    throw ReadError(
        {{},
         0,
         fmt::format("{} is no format here; the formats are {}", in_quotes(format), quoted_list(known)),
         Setting::format});
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace pinmatch::io

std::string pinmatch::to_string(const Diagnostic& diagnostic) {
  if (diagnostic.input.empty()) return diagnostic.message;
  return diagnostic.input + (diagnostic.line == 0 ? "" : ":" + std::to_string(diagnostic.line)) + ": " +
         diagnostic.message;
}
