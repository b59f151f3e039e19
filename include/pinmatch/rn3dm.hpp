// Restricted numerical 3-dimensional matching: join n numbers with two permutations of 1..n into triples that
// all have the same sum.
//
//   auto check = pinmatch::verify(pinmatch::Rn3dm({1, 3}), pinmatch::Triples{{1, 2, 2}, {3, 1, 1}});
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "pinmatch/common.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch {

class PINMATCH_API Rn3dm {
 public:
  // Throws InvalidInput unless there are from 1 to Covering::max_agents numbers, all positive.
  explicit Rn3dm(std::vector<std::int64_t> numbers);

  const std::vector<std::int64_t>& numbers() const { return numbers_; }

 private:
  std::vector<std::int64_t> numbers_;
};

// Each is a number, then its two partners.
using Triples = std::vector<std::array<std::int64_t, 3>>;

PINMATCH_API Verification verify(const Rn3dm& rn3dm, const Triples& triples);

// The certificate is one for the image under rn3dm_to_covering, without its padding.
PINMATCH_API Verification verify(const Rn3dm& rn3dm, const Certificate& certificate);

}  // namespace pinmatch
