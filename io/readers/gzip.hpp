// Unpacking gzip, by zlib. Several members in a row are one text, as they are for gunzip.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pinmatch::io {

inline bool is_gzip(std::string_view start) { return start.starts_with("\x1f\x8b"); }

// A stretch at a time.
class Inflater {
 public:
  Inflater();
  ~Inflater();
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  // Takes what it can from the front of `packed`, and returns up to 64 KiB of text, which is valid until the
  // next call. The text is empty only if it needs more input or is damaged.
  std::string_view inflate(std::string_view& packed);

  bool is_damaged() const { return is_damaged_; }

  // Whether the input may end here.
  bool is_whole() const { return is_between_members_ && !is_damaged_; }

 private:
  struct State;

  std::unique_ptr<State> state_;
  bool is_between_members_ = false;
  bool is_damaged_ = false;
};

inline constexpr const char* broken_gzip = "the gzip data is damaged or cut short";

// All of it. Throws ReadError if it is broken, is no text, or is past the limit on a file's size.
std::string gunzip(const std::string& name, std::string_view packed);

}  // namespace pinmatch::io
