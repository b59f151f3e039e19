#include "cli/input/source.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "cli/failure.hpp"
#include "cli/input/encoding.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

constexpr std::size_t max_file_bytes = std::size_t{4} << 30U;

// Text that was copied from Markdown with its ``` lines. The other lines keep their numbers.
void remove_code_fence(std::string& text) {
  constexpr std::string_view fence = "```";
  const std::string_view inside = trimmed(text);
  const std::size_t first_end = inside.find('\n');
  if (!inside.starts_with(fence) || !inside.ends_with(fence) || first_end == std::string_view::npos) return;
  const auto start = static_cast<std::size_t>(inside.data() - text.data());
  text.erase(start + inside.find_last_not_of('`') + 1).erase(start, first_end);
}

std::string read_bytes(const std::string& path, const std::string& name) {
  const bool is_input = path == "-";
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
  return bytes;
}

}  // namespace

std::string name_of_file(const std::string& path) { return path == "-" ? "standard input" : printable(path); }

Source Source::read(const std::string& path) {
  const std::string name = name_of_file(path);
  try {
    return decode(name, read_bytes(path, name));
  } catch (const std::bad_alloc&) {
    throw Failure(
        fmt::format("cannot read {}: it does not fit in the memory that this process may use", name));
  }
}

Source Source::decode(std::string name, std::string bytes) {
  Source source;
  source.name_ = std::move(name);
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

Source Source::from_text(std::string text) {
  Source source;
  source.text_ = std::move(text);
  source.is_file_ = false;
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
  throw Failure(name_.empty() ? message : place(position) + ": " + message);
}

void Source::fail(const std::string& message) const {
  throw Failure(is_file_ ? name_ + ": " + message : message);
}

void Source::warn(std::size_t position, const std::string& message) const {
  if (name_.empty()) return;
  tell(place(position) + ": warning: " + message);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace pinmatch::cli
