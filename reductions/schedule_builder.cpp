#include "reductions/schedule_builder.hpp"

#include <algorithm>

namespace pinmatch::reductions {

ScheduleBuilder::ScheduleBuilder(const Covering& covering)
    : agents_(static_cast<std::size_t>(covering.agents())), schedule_(2 * agents_.size()) {
  const auto& groups = covering.groups();
  std::size_t start = 0;
  for (const Covering::Group& group : groups) {
    next_.push_back(start);
    start += static_cast<std::size_t>(group.count);
  }
  std::vector<std::size_t> ends = next_;
  std::int32_t agent = 0;
  for (const Covering::Group& run : covering.runs()) {
    const auto group = std::partition_point(groups.begin(), groups.end(), [&](const Covering::Group& each) {
      return each.frequency < run.frequency;
    });
    std::size_t& end = ends[static_cast<std::size_t>(group - groups.begin())];
    for (std::int64_t copy = 0; copy < run.count; ++copy) agents_[end++] = ++agent;
  }
}

}  // namespace pinmatch::reductions
