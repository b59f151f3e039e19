#include "engine/batch/spill_files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace pinmatch::engine {
namespace {

constexpr std::uint64_t most_bytes_spilled = std::uint64_t{1} << 33U;
constexpr std::uint64_t bytes_in_a_file = std::uint64_t{1} << 27U;

std::FILE* open_temporary_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/pinmatch-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) return nullptr;
  unlink(path.c_str());
  std::FILE* file = fdopen(descriptor, "w+");
  if (file == nullptr) close(descriptor);
  return file;
}

bool write_at(std::FILE* file, std::uint64_t offset, std::string_view bytes) {
  return pwrite(fileno(file), bytes.data(), bytes.size(), static_cast<off_t>(offset)) == std::ssize(bytes);
}

[[noreturn]] void fail_on_file() {
  throw std::system_error(errno, std::generic_category(), "cannot keep finished results in a temporary file");
}

}  // namespace

std::optional<std::uint64_t> SpillFiles::append(std::string_view header, std::string_view text) {
  if (size_ > most_bytes_spilled) return std::nullopt;
  if (files_.empty() || files_.rbegin()->second.size > bytes_in_a_file) {
    File file{{open_temporary_file(), std::fclose}};
    if (!file.stream) return std::nullopt;
    files_.emplace(end_, std::move(file));
  }
  auto& [start, file] = *files_.rbegin();
  if (!write_at(file.stream.get(), file.size + header.size(), text) ||
      !write_at(file.stream.get(), file.size, header))
    return std::nullopt;
  const std::uint64_t size = header.size() + text.size();
  file.size += size;
  file.in_use += size;
  size_ += size;
  end_ = start + file.size;
  return end_ - size;
}

void SpillFiles::free(std::uint64_t place, std::uint64_t size) {
  const auto file = std::prev(files_.upper_bound(place));
  if ((file->second.in_use -= size) > 0) return;
  size_ -= file->second.size;
  files_.erase(file);
}

void SpillFiles::overwrite(std::uint64_t place, std::string_view bytes) {
  const auto& [start, file] = *std::prev(files_.upper_bound(place));
  if (!write_at(file.stream.get(), place - start, bytes)) fail_on_file();
}

std::string SpillFiles::read(std::uint64_t place, std::uint64_t size) {
  const auto& [start, file] = *std::prev(files_.upper_bound(place));
  std::string bytes(size, '\0');
  if (pread(fileno(file.stream.get()), bytes.data(), size, static_cast<off_t>(place - start)) !=
      std::ssize(bytes))
    fail_on_file();
  return bytes;
}

}  // namespace pinmatch::engine
