#include "cli/input/source.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "cli/failure.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_file_bytes = std::size_t{4} << 30U;
constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

void refuse_if_not_text(const std::string& name, std::string_view start) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> signatures{{
      {"\x1f\x8b", "compressed with gzip; unpack it first"},
      {"\xfd\x37zXZ", "compressed with xz; unpack it first"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
      {"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
      {"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"},
      {"\0\0\0\0"sv, "binary, not text"},
  }};
  for (const auto& [signature, what] : signatures) {
    if (start.starts_with(signature)) throw Failure(fmt::format("{}: the file is {}", name, what));
  }
}

// The first byte that is no part of a UTF-8 character, or the size.
std::size_t find_stray_byte(std::string_view bytes, std::size_t position = 0) {
  while (position < bytes.size()) {
    const std::size_t length =
        static_cast<unsigned char>(bytes[position]) < 0x80 ? 1 : character_at(bytes, position);
    if (length == 0) break;
    position += length;
  }
  return position;
}

// Null unless it is UTF-16 or UTF-32.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
  const std::string_view start = bytes.substr(0, 256);
  if (8 * static_cast<std::size_t>(std::count(start.begin(), start.end(), '\0')) > start.size()) {
    return start.find('\0') % 2 == 1 ? "UTF-16LE" : "UTF-16BE";
  }
  return nullptr;
}

// Appends what can be converted, and returns whether that was everything.
bool convert_to_utf8(const char* encoding, std::string& bytes, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  std::array<char, 1U << 14U> chunk{};
  while (in_left > 0) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    const bool stuck =
        iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk.data(), out);
    if (stuck) return false;
  }
  return true;
}

// Reads stray bytes as Windows-1252 and keeps the rest, so a name is the same in a file joined from both.
std::string with_stray_bytes_converted(std::string_view bytes) {
  std::array<std::string, 128> characters;
  for (std::size_t i = 0; i < characters.size(); ++i) {
    std::string byte(1, static_cast<char>(128 + i));
    if (!convert_to_utf8("WINDOWS-1252", byte, characters[i]))
      convert_to_utf8("ISO-8859-1", byte, characters[i]);
  }
  std::string text;
  for (std::size_t position = 0; position < bytes.size();) {
    const std::size_t stray = find_stray_byte(bytes, position);
    text += bytes.substr(position, stray - position);
    if (stray < bytes.size()) text += characters[static_cast<unsigned char>(bytes[stray]) - 128U];
    position = stray + 1;
  }
  return text;
}

// Turns CRLF and CR into LF. Drops byte-order marks, which joined files have anywhere, and a final Ctrl-Z.
void normalize(std::string& text) {
  if (text.ends_with('\x1a')) text.pop_back();
  const std::string_view view = text;
  std::size_t kept = std::min({view.find('\r'), view.find(utf8_mark), view.size()});
  for (std::size_t position = kept; position < view.size(); ++position) {
    const char c = view[position];
    if (c == utf8_mark[0] && view.substr(position, utf8_mark.size()) == utf8_mark) {
      position += utf8_mark.size() - 1;
    } else if (c != '\r' || view.substr(position + 1, 1) != "\n") {
      text[kept++] = c == '\r' ? '\n' : c;
    }
  }
  text.resize(kept);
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

Source Source::read(const std::string& path) {
  const bool is_input = path == "-";
  const std::string name = is_input ? "standard input" : printable(path);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      is_input ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* file = is_input ? stdin : opened.get();
  const auto unreadable = [&] {
    return Failure(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  };
  const auto check_size = [&](std::size_t size) {
    if (size > max_file_bytes) throw Failure(name + ": the file is larger than 4 GiB, which is the limit");
  };
  if (file == nullptr) throw unreadable();

  std::string bytes;
  struct stat status {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::size_t>(status.st_size));
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file)) {
    if (bytes.empty()) refuse_if_not_text(name, {chunk.data(), size});
    check_size(bytes.size() + size);
    bytes.append(chunk.data(), size);
  }
  if (std::ferror(file) != 0) throw unreadable();
  return decode(name, std::move(bytes));
}

Source Source::decode(std::string name, std::string bytes) {
  Source source;
  source.name_ = std::move(name);
  const char* encoding = wide_encoding_of(bytes);
  bool is_whole = true;
  if (encoding == nullptr) {
    source.text_ = std::move(bytes);
  } else {
    is_whole = convert_to_utf8(encoding, bytes, source.text_);
  }
  normalize(source.text_);
  if (!is_whole) {
    source.fail(source.text_.size(), fmt::format("the text is not valid {}; save it as UTF-8", encoding));
  }
  if (const std::size_t zero = source.text_.find('\0'); zero != std::string::npos) {
    source.fail(zero, "there is a zero byte, so this is not a text file");
  }
  if (const std::size_t stray = find_stray_byte(source.text_); stray < source.text_.size()) {
    source.warn(stray,
                "this is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8");
    source.text_ = with_stray_bytes_converted(source.text_);
  }
  remove_code_fence(source.text_);
  return source;
}

Source Source::from_words(std::string noun, const std::vector<std::string>& words) {
  Source source;
  source.name_ = std::move(noun);
  source.is_file_ = false;
  for (const std::string& word : words) source.text_ += word + '\n';
  return source;
}

std::string Source::place(std::size_t position) const {
  const std::string_view before = text().substr(0, position);
  const auto line = 1 + std::count(before.begin(), before.end(), '\n');
  if (is_file_) return fmt::format("{}:{}", name_, line);
  return name_.starts_with("--") ? name_ : fmt::format("{} {}", name_, line);
}

void Source::fail(std::size_t position, const std::string& message) const {
  throw Failure(place(position) + ": " + message);
}

void Source::fail(const std::string& message) const {
  throw Failure(is_file_ ? name_ + ": " + message : message);
}

void Source::warn(std::size_t position, const std::string& message) const {
  std::fputs(fmt::format("pinmatch: {}: warning: {}\n", place(position), message).c_str(), stderr);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace pinmatch::cli
