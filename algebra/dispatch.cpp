#include "algebra/dispatch.hpp"

namespace pinmatch::algebra {

std::vector<const Kernel*> available_kernels() {
  std::vector<const Kernel*> kernels;
#ifdef PINMATCH_X86_KERNELS
  // These also ask whether the operating system saves the wide registers.
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f")) {
    if (__builtin_cpu_supports("avx512ifma")) kernels.push_back(&avx512ifma_kernel);
    kernels.push_back(&avx512f_kernel);
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) kernels.push_back(&avx2_kernel);
#elif defined(PINMATCH_ARM_KERNELS)
  kernels.push_back(&neon_kernel);
#endif
  kernels.push_back(&portable_kernel);
  return kernels;
}

const Kernel* find_kernel(std::string_view name) {
  for (const Kernel* kernel : available_kernels()) {
    if (kernel->name == name) return kernel;
  }
  return nullptr;
}

}  // namespace pinmatch::algebra
