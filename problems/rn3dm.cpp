#include "pinmatch/rn3dm.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace pinmatch {

using std::to_string;

Rn3dm::Rn3dm(std::vector<std::int64_t> numbers) : numbers_(std::move(numbers)) {
  if (numbers_.empty()) throw InvalidInput("there are no numbers; give at least one");
  if (std::ssize(numbers_) > Covering::max_agents)
    throw InvalidInput("there are more than " + to_string(Covering::max_agents) +
                       " numbers, which is the limit");
  const std::int64_t least = *std::min_element(numbers_.begin(), numbers_.end());
  if (least < 1) throw InvalidInput("number " + to_string(least) + " is not positive");
}

}  // namespace pinmatch
