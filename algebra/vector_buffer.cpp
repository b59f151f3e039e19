#include "algebra/vector_buffer.hpp"

#include <sys/mman.h>

namespace pinmatch::algebra {

VectorBuffer::VectorBuffer(std::size_t vector_bytes, std::size_t vectors)
    : vector_bytes_(vector_bytes),
      memory_(static_cast<std::byte*>(::operator new(vectors* vector_bytes_, alignment))) {
#ifdef MADV_HUGEPAGE
  // Huge pages spare a large matrix most of its page faults and address translations. It is only advice.
  constexpr std::size_t huge_page = std::size_t{1} << 21U;
  void* start = memory_.get();
  std::size_t bytes = vectors * vector_bytes_;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace pinmatch::algebra
