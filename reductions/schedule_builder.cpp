#include "reductions/schedule_builder.hpp"

#include "reductions/agents.hpp"

namespace pinmatch::reductions {

ScheduleBuilder::ScheduleBuilder(const Covering& covering)
    : agents_(agents_by_frequency(covering)), schedule_(2 * agents_.size()) {
  next_.reserve(covering.groups().size());
  std::size_t start = 0;
  for (const Covering::Group& group : covering.groups()) {
    next_.push_back(start);
    start += static_cast<std::size_t>(group.count);
  }
}

}  // namespace pinmatch::reductions
