// Counts and rations what operator new hands out, in a test program that links heap_meter.cpp.
#pragma once

#include <cstddef>
#include <functional>

namespace pinmatch::test {

// The most that was in use during `work`, beyond what was in use before it.
std::size_t peak_heap_bytes(const std::function<void()>& work);

// During `work`, every allocation after so many throws std::bad_alloc.
void with_allocations(std::size_t allowed, const std::function<void()>& work);

}  // namespace pinmatch::test
