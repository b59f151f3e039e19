#include "io/readers/line_reader.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <new>

#include "io/readers/files.hpp"
#include "io/readers/foreign.hpp"
#include "io/readers/limits.hpp"
#include "io/readers/workbook.hpp"
#include "io/readers/zip.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16U;
constexpr std::size_t max_line_bytes = std::size_t{1} << 30U;

}  // namespace

LineReader::LineReader(const std::string& path, const ReadOptions& options, const Input* held)
    : name_(name_of_file(path)),
      sheet_(options.sheet),
      warn_(options.warn),
      file_(held != nullptr ? -1
            : path == "-"   ? dup(STDIN_FILENO)
                            : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (held != nullptr) {
    packed_ = held->bytes;
    is_at_end_of_file_ = may_unpack_more_ = true;
    return;
  }
  struct stat status {};
  if (!file_ || fstat(file_.number(), &status) != 0) refuse_unreadable(name_, errno);
  if (S_ISDIR(status.st_mode)) refuse_unreadable(name_, EISDIR);
  if (S_ISREG(status.st_mode)) size_ = static_cast<std::uint64_t>(status.st_size);
}

std::optional<double> LineReader::fraction_read() const {
  if (size_ == 0) return std::nullopt;
  return std::min(
      1.0, static_cast<double>(
               bytes_read_ -
               std::min<std::uint64_t>(bytes_read_, inflater_ ? packed_.size() : text_.size() - begin_)) /
               static_cast<double>(size_));
}

void LineReader::decode() {
  if (!knows_encoding_) {
    // A first line is enough, since in a pipe no more may come until it is answered.
    if (bytes_.size() < 4 && !is_drained_ && bytes_.find_first_of("\r\n") == std::string::npos) return;
    refuse_if_not_text(name_, bytes_);
    // A workbook has its list of members at its end.
    if (is_zip(bytes_) && !is_drained_ && bytes_.size() <= most_file_bytes) return;
    knows_encoding_ = true;
    unpack_workbook({name_, warn_}, bytes_, sheet_);
    if (const char* encoding = wide_encoding_of(bytes_)) converter_.emplace(encoding);
  }
  text_.erase(0, begin_);
  scanned_ -= std::exchange(begin_, 0);
  std::size_t kept = text_.size();
  if (converter_) {
    if (!converter_->convert(bytes_, text_) || (is_drained_ && !bytes_.empty() && fault_ == nullptr))
      fault_ = "the text is not valid UTF-16 or UTF-32; save it as UTF-8";
  } else {
    text_ += bytes_;
    bytes_.clear();
  }
  if (!follows_return_ && text_.find('\r', kept) == std::string::npos) return;
  for (const char c : std::string_view(text_).substr(kept)) {
    if (c != '\n' || !follows_return_) text_[kept++] = c == '\r' ? '\n' : c;
    follows_return_ = c == '\r';
  }
  text_.resize(kept);
}

bool LineReader::read_bytes(bool may_wait) {
  pollfd request{file_.number(), POLLIN, 0};
  if (poll(&request, 1, may_wait ? 100 : 0) <= 0) return false;
  const std::size_t kept = packed_.size();
  packed_.resize(kept + block_bytes);
  const ssize_t count = read(file_.number(), &packed_[kept], block_bytes);
  if (count < 0 && errno != EINTR && errno != EAGAIN) refuse_unreadable(name_, errno);
  packed_.resize(kept + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  if (count < 0) return false;
  bytes_read_ += static_cast<std::uint64_t>(count);
  is_at_end_of_file_ = count == 0;
  return true;
}

void LineReader::unpack() {
  if (!knows_packing_) {
    if (packed_ == "\x1f" && !is_at_end_of_file_) return;
    knows_packing_ = true;
    if (is_gzip(packed_)) inflater_.emplace();
  }
  std::string_view rest = packed_;
  const std::string_view text = inflater_ ? inflater_->inflate(rest) : std::exchange(rest, {});
  bytes_ += text;
  packed_.erase(0, packed_.size() - rest.size());
  may_unpack_more_ = inflater_ && !text.empty();
  is_drained_ = is_at_end_of_file_ && !may_unpack_more_;
  if (inflater_ && (inflater_->is_damaged() || (is_drained_ && !inflater_->is_whole()))) fault_ = broken_gzip;
}

bool LineReader::read_more(bool may_wait) {
  if (!may_unpack_more_ && !read_bytes(may_wait)) return false;
  try {
    unpack();
    decode();
  } catch (const std::bad_alloc&) {
    fault_ = "the line does not fit in the memory that this process may use";
  }
  return true;
}

std::optional<LineReader::Line> LineReader::next(bool may_wait) {
  std::size_t end = 0;
  while ((end = text_.find('\n', scanned_)) == std::string::npos) {
    scanned_ = text_.size();
    if (fault_ != nullptr) throw ReadError({name_, static_cast<std::int64_t>(lines_) + 1, fault_});
    if (scanned_ - begin_ > max_line_bytes)
      throw ReadError({name_, static_cast<std::int64_t>(lines_) + 1,
                       "the line is longer than 1 GiB, which is the limit"});
    if (has_ended()) return std::nullopt;
    if (is_drained_) {
      text_ += '\n';
    } else if (!read_more(may_wait)) {
      return std::nullopt;
    }
  }
  scanned_ = end + 1;
  const std::size_t begin = std::exchange(begin_, scanned_);
  return Line{++lines_, std::string_view(text_).substr(begin, end - begin)};
}

}  // namespace pinmatch::io
