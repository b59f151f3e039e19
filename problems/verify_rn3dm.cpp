// The definition of RN3DM, checked literally.
#include <algorithm>
#include <string>

#include "pinmatch/rn3dm.hpp"
#include "problems/wide.hpp"

namespace pinmatch {

Verification verify(const Rn3dm& rn3dm, const Triples& triples) {
  using problems::to_text;
  using std::to_string;
  const std::size_t n = rn3dm.numbers().size();
  if (triples.size() != n)
    return {"there are " + to_string(triples.size()) + " triples for " + to_string(n) + " numbers"};
  const auto sum_of = [&](std::size_t i) {
    return problems::Wide{triples[i][0]} + triples[i][1] + triples[i][2];
  };
  std::vector<std::int64_t> used;
  std::vector<bool> is_taken(2 * n);
  for (std::size_t i = 0; i < n; ++i) {
    used.push_back(triples[i][0]);
    for (const std::size_t column : {1U, 2U}) {
      const std::int64_t partner = triples[i][column];
      const auto fault = [&](const std::string& what) -> Verification {
        return {"triple " + to_string(i + 1) + " has " + to_string(partner) + " in place " +
                to_string(column + 1) + what};
      };
      if (partner < 1 || partner > std::ssize(triples))
        return fault(", which is not from 1 to " + to_string(n));
      const std::size_t index = (column - 1) * n + static_cast<std::size_t>(partner - 1);
      if (is_taken[index]) return fault(", as an earlier one has");
      is_taken[index] = true;
    }
    if (sum_of(i) != sum_of(0))
      return {"triple " + to_string(i + 1) + " sums to " + to_text(sum_of(i)) + ", but the first to " +
              to_text(sum_of(0))};
  }
  std::vector<std::int64_t> given = rn3dm.numbers();
  std::sort(given.begin(), given.end());
  std::sort(used.begin(), used.end());
  if (used != given) return {"the triples do not begin with the given numbers, each as often as it is given"};
  return {};
}

}  // namespace pinmatch
