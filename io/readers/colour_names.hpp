// A code for each colour of a file, and the name that each code stands for.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/readers/tables.hpp"

namespace pinmatch::io {

class ColourNames {
 public:
  using Warn = std::function<void(const std::string&)>;

  // Numbers are the same colour however they are spelt. `warn` hears of a name that looks like an earlier
  // one.
  std::int64_t code_of(std::string_view text, const Warn& warn);

  // A code of its own for a text that is only shown.
  std::int64_t keep(std::string_view text);
  void expect(std::size_t bytes);

  // A number that is no code stands for itself. A long weight keeps all its digits.
  Label label(std::int64_t code, bool is_long_weight = false) const;

  // As GraphFile::counts().
  Counts counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name,
                const std::function<void(const Diagnostic&)>& warn) const;

 private:
  std::string listed_colours() const;
  std::int64_t look_up_code(std::string_view text, const Warn& warn);

  std::string texts_;  // each ends in a zero byte; a code is an offset in this
  std::map<std::string, std::int64_t, std::less<>> colours_;
  // The codes of colours of up to seven bytes, by those bytes and their number. A search of the map mostly
  // mispredicts its branches.
  std::array<std::pair<std::uint64_t, std::int64_t>, 32> recent_codes_{};
  std::map<std::string, std::string> spellings_;  // of the colours, by their loose keys
};

}  // namespace pinmatch::io
