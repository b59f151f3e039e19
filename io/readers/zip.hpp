// The members of a zip archive in memory, by minizip.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/readers/source.hpp"

namespace pinmatch::io {

inline bool is_zip(std::string_view start) { return start.starts_with("PK\x03\x04"); }

class ZipArchive {
 public:
  // Both must outlive it. Fails if it is damaged, or if its members together are past the limit on a file's
  // size, before any is unpacked.
  ZipArchive(const Remarks& remarks, std::string_view bytes);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive() = default;

  // Nothing if there is no such member, in any letter case.
  std::optional<std::string> unpack(const std::string& name);

  struct Stream {
    std::string_view bytes;
    std::uint64_t position = 0;
  };

 private:
  [[noreturn]] void refuse() const;

  const Remarks* remarks_;
  Stream stream_;
  std::unique_ptr<void, int (*)(void*)> archive_;
};

}  // namespace pinmatch::io
