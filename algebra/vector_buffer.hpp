// Aligned, uninitialized memory for a kernel's vectors, and the spacing of rows in it.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

class VectorBuffer {
 public:
  VectorBuffer(std::size_t vector_bytes, std::size_t vectors);
  VectorBuffer(const Kernel& kernel, std::size_t vectors) : VectorBuffer(8 * kernel.lanes, vectors) {}

  void* at(std::size_t vector) const { return memory_.get() + vector * vector_bytes_; }

 private:
  static constexpr std::align_val_t alignment{vector_alignment};
  struct Release {
    void operator()(std::byte* memory) const { ::operator delete(memory, alignment); }
  };

  std::size_t vector_bytes_;
  std::unique_ptr<std::byte, Release> memory_;
};

constexpr std::size_t round_up(std::size_t count, std::size_t unit) {
  return (count + unit - 1) / unit * unit;
}

// For rows of so many words: an odd number of cache lines, so that the rows of a tile do not evict each
// other.
constexpr std::size_t stride_for(std::size_t words) { return round_up(words, 16) + 8; }

}  // namespace pinmatch::algebra
