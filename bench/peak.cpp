// The core's peak rate for the multiplications that a kernel needs, with nothing else in the loop. Each
// kernel takes two multiply instructions for a vector of multiply-adds. `each` is the time per multiply-add.
#include <benchmark/benchmark.h>

#include "counters.hpp"

#ifdef __x86_64__
namespace {

constexpr std::size_t repeats = 1000;

// Twelve independent accumulators hide the latency.
#define PINMATCH_REPEATED(instruction)                                                                \
  asm volatile("vzeroall\nmov %0, %%rax\n1:\n.irp i,0,1,2,3,4,5,6,7,8,9,10,11\n" instruction          \
               "\n.endr\ndec %%rax\njnz 1b\nvzeroupper"                                               \
               :                                                                                      \
               : "i"(repeats)                                                                         \
               : "rax", "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", \
                 "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")

void avx2(benchmark::State& state) {
  if (!__builtin_cpu_supports("fma")) return state.SkipWithError("not on this CPU");
  for ([[maybe_unused]] auto iteration : state) PINMATCH_REPEATED("vfmadd231pd %%ymm14, %%ymm15, %%ymm\\i");
  count_items(state, repeats * 12 / 2 * 4);
}

void avx512f(benchmark::State& state) {
  if (!__builtin_cpu_supports("avx512f")) return state.SkipWithError("not on this CPU");
  for ([[maybe_unused]] auto iteration : state) PINMATCH_REPEATED("vfmadd231pd %%zmm14, %%zmm15, %%zmm\\i");
  count_items(state, repeats * 12 / 2 * 8);
}

void avx512ifma(benchmark::State& state) {
  if (!__builtin_cpu_supports("avx512ifma")) return state.SkipWithError("not on this CPU");
  for ([[maybe_unused]] auto iteration : state) PINMATCH_REPEATED("vpmadd52luq %%zmm14, %%zmm15, %%zmm\\i");
  count_items(state, repeats * 12 / 2 * 8);
}

}  // namespace

BENCHMARK(avx2)->Name("avx2/peak");
BENCHMARK(avx512f)->Name("avx512f/peak");
BENCHMARK(avx512ifma)->Name("avx512ifma/peak");
#endif
