#include "io/readers/zip.hpp"

#include <minizip/unzip.h>

#include <algorithm>
#include <array>

#include "io/readers/limits.hpp"

namespace pinmatch::io {
namespace {

ZipArchive::Stream& stream_at(voidpf stream) { return *static_cast<ZipArchive::Stream*>(stream); }

unzFile open_in_memory(ZipArchive::Stream& memory) {
  zlib_filefunc64_def functions{};
  functions.opaque = &memory;
  functions.zopen64_file = [](voidpf opaque, const void*, int) { return opaque; };
  functions.zread_file = [](voidpf, voidpf stream, void* buffer, uLong size) -> uLong {
    auto& [bytes, position] = stream_at(stream);
    const std::size_t count = bytes.copy(static_cast<char*>(buffer), size, position);
    position += count;
    return count;
  };
  functions.ztell64_file = [](voidpf, voidpf stream) -> ZPOS64_T { return stream_at(stream).position; };
  functions.zseek64_file = [](voidpf, voidpf stream, ZPOS64_T offset, int origin) {
    auto& [bytes, position] = stream_at(stream);
    offset += origin == ZLIB_FILEFUNC_SEEK_CUR   ? position
              : origin == ZLIB_FILEFUNC_SEEK_END ? bytes.size()
                                                 : 0;
    if (offset > bytes.size()) return -1L;
    position = offset;
    return 0L;
  };
  functions.zclose_file = functions.zerror_file = [](voidpf, voidpf) { return 0; };
  return unzOpen2_64("", &functions);
}

std::optional<std::uint64_t> size_of_member(unzFile archive) {
  unz_file_info64 info{};
  if (unzGetCurrentFileInfo64(archive, &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
    return std::nullopt;
  return info.uncompressed_size;
}

}  // namespace

ZipArchive::ZipArchive(const Remarks& remarks, std::string_view bytes)
    : remarks_(&remarks), stream_{bytes}, archive_(open_in_memory(stream_), unzClose) {
  if (!archive_) refuse();
  std::uint64_t room = most_file_bytes;
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK;
       status = unzGoToNextFile(archive_.get())) {
    const std::uint64_t size = size_of_member(archive_.get()).value_or(0);
    if (size > room) remarks.fail("the file unpacks to more than 4 GiB, which is the limit");
    room -= size;
  }
}

void ZipArchive::refuse() const { remarks_->fail("the xlsx or zip data is damaged or cut short"); }

// minizip gives no more than the size that the archive declares.
std::optional<std::string> ZipArchive::unpack(const std::string& name) {
  constexpr int in_any_case = 2;
  if (unzLocateFile(archive_.get(), name.c_str(), in_any_case) != UNZ_OK) return std::nullopt;
  const std::optional<std::uint64_t> size = size_of_member(archive_.get());
  if (!size || unzOpenCurrentFile(archive_.get()) != UNZ_OK) refuse();
  std::string text;
  std::array<char, 1U << 16U> chunk{};
  int count = 0;
  while ((count = unzReadCurrentFile(archive_.get(), chunk.data(), chunk.size())) > 0)
    text.append(chunk.data(), static_cast<std::size_t>(count));
  if (unzCloseCurrentFile(archive_.get()) != UNZ_OK || count < 0 || text.size() != size) refuse();
  return text;
}

}  // namespace pinmatch::io
