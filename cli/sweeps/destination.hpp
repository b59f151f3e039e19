// Where a sweep's text goes, unbuffered.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/base/descriptor.hpp"

namespace pinmatch::cli {

class Destination {
 public:
  // Standard output.
  Destination();

  // A file that no other run is writing. Unless it `may_have_content`, it must be new or empty.
  Destination(const std::string& path, bool may_have_content);

  const std::string& name() const { return name_; }
  const std::string& path() const { return path_; }
  int descriptor() const { return file_.number(); }
  bool is_regular() const { return is_regular_; }
  bool is_terminal() const { return isatty(file_.number()) != 0; }

  // Drops what comes after, and goes on from there.
  void cut_at(std::uint64_t size);

  void write(std::string_view text);

  // Makes sure that a file is on the disk, where a failure may show only now.
  void finish();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string name_;
  io::Descriptor file_;
  bool is_regular_ = false;
};

}  // namespace pinmatch::cli
