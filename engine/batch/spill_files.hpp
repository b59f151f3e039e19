// Bytes in temporary files that have no names, and so go with the process. Each file is closed once all that
// it holds is freed, so the disk holds little more than what is in use.
#pragma once

#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pinmatch::engine {

class SpillFiles {
 public:
  // Returns their place; or nothing if they cannot be written, or would pass 8 GiB in all.
  std::optional<std::uint64_t> append(std::string_view header, std::string_view text);

  // These are for bytes within one append(). The last two throw std::system_error.
  void free(std::uint64_t place, std::uint64_t size);
  void overwrite(std::uint64_t place, std::string_view bytes);
  std::string read(std::uint64_t place, std::uint64_t size);

 private:
  struct File {
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream;
    std::uint64_t size = 0;
    std::uint64_t in_use = 0;
  };

  std::map<std::uint64_t, File> files_;  // by the place of their first byte
  std::uint64_t end_ = 0;
  std::uint64_t size_ = 0;  // of the open files
};

}  // namespace pinmatch::engine
