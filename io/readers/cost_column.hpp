// The costs of a file's edges, which become whole multiples of one power of ten.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::io {

class CostColumn {
 public:
  void add(const Source& source, std::size_t position, std::string_view text);
  void repeat();

  // The power is the greatest, up to 1, that leaves all costs whole. If they would then pass 64 bits, they
  // are rounded.
  void give_to(Multigraph& graph) &&;

 private:
  std::vector<std::int64_t> digits_;
  std::vector<std::int16_t> exponents_;  // empty while all are 0
  bool has_lost_digits_ = false;         // past the eighteenth
};

}  // namespace pinmatch::io
