// Aligned, uninitialized memory for a kernel's vectors.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

class VectorBuffer {
 public:
  VectorBuffer(const Kernel& kernel, std::size_t vectors);

  void* at(std::size_t vector) const { return memory_.get() + vector * vector_bytes_; }

 private:
  static constexpr std::align_val_t alignment{vector_alignment};
  struct Release {
    void operator()(std::byte* memory) const { ::operator delete(memory, alignment); }
  };

  std::size_t vector_bytes_;
  std::unique_ptr<std::byte, Release> memory_;
};

}  // namespace pinmatch::algebra
