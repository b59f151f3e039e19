// A priority queue in which each of the numbers below a bound has at most one entry.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pinmatch::engine {

template <class Time>
class EventHeap {
 public:
  struct Event {
    Time time;
    std::uint32_t id;
  };

  explicit EventHeap(std::size_t ids) : place_(ids, absent) {}

  bool empty() const { return events_.empty(); }
  const Event& first() const { return events_.front(); }

  void set(std::uint32_t id, Time time) {
    if (place_[id] == absent) {
      place_[id] = static_cast<std::uint32_t>(events_.size());
      events_.emplace_back();
    }
    settle(place_[id], {time, id});
  }

  void erase(std::uint32_t id) {
    const std::uint32_t place = std::exchange(place_[id], absent);
    if (place == absent) return;
    const Event last = events_.back();
    events_.pop_back();
    if (place < events_.size()) settle(place, last);
  }

  void clear() {
    for (const Event& event : events_) place_[event.id] = absent;
    events_.clear();
  }

 private:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};
  static constexpr std::size_t arity = 4;  // the children of a node fill a cache line

  void put(std::size_t place, const Event& event) {
    events_[place] = event;
    place_[event.id] = static_cast<std::uint32_t>(place);
  }

  void settle(std::size_t place, Event event) {
    for (; place > 0 && event.time < events_[(place - 1) / arity].time; place = (place - 1) / arity)
      put(place, events_[(place - 1) / arity]);
    for (std::size_t child = arity * place + 1; child < events_.size(); child = arity * place + 1) {
      const std::size_t end = std::min(child + arity, events_.size());
      for (std::size_t other = child + 1; other < end; ++other)
        child = events_[other].time < events_[child].time ? other : child;
      if (events_[child].time >= event.time) break;
      put(std::exchange(place, child), events_[child]);
    }
    put(place, event);
  }

  std::vector<Event> events_;
  std::vector<std::uint32_t> place_;
};

}  // namespace pinmatch::engine
