#include "support/heap_meter.hpp"

#include <malloc.h>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::size_t> bytes_in_use = 0;
std::atomic<std::size_t> peak_bytes = 0;
std::atomic<bool> is_rationed = false;
std::atomic<std::ptrdiff_t> allocations_left = 0;

void* allocate(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if ((is_rationed && allocations_left-- <= 0) || posix_memalign(&memory, alignment, bytes) != 0)
    throw std::bad_alloc();
  const std::size_t now = bytes_in_use += malloc_usable_size(memory);
  for (std::size_t peak = peak_bytes; now > peak && !peak_bytes.compare_exchange_weak(peak, now);) {
  }
  return memory;
}

void release(void* memory) {
  bytes_in_use -= malloc_usable_size(memory);
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t bytes) { return allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocate(bytes, static_cast<std::size_t>(alignment));
}
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept try {
  return operator new(bytes);
} catch (const std::bad_alloc&) {
  return nullptr;
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }

std::size_t pinmatch::test::peak_heap_bytes(const std::function<void()>& work) {
  const std::size_t before = bytes_in_use;
  peak_bytes = before;
  work();
  return peak_bytes - before;
}

void pinmatch::test::with_allocations(std::size_t allowed, const std::function<void()>& work) {
  allocations_left = static_cast<std::ptrdiff_t>(allowed);
  is_rationed = true;
  try {
    work();
  } catch (...) {
    is_rationed = false;
    throw;
  }
  is_rationed = false;
}
