// One lane of 64-bit integers, for any CPU. An element x is held as x * 2^64 mod q, in [0, q).
#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"

namespace pinmatch::algebra {
namespace {

class PortableLanes {
 public:
  static constexpr std::size_t width = 1;
  static constexpr std::size_t tile = 1;
  static constexpr int most_prime_bits = 50;
  static constexpr std::size_t least_paired_blocks = 0;

  struct Vector {
    std::uint64_t word;
  };
  struct Sum {
    __uint128_t value;
  };

  using LongSum = Sum;

  explicit PortableLanes(std::uint64_t prime)
      : prime_(prime),
        inverse_(kernels::inverse_modulo_word(prime)),
        encoder_{kernels::power_of_two(128, prime)} {}

  // With q < 2^50, this many products stay below q * 2^64, which is what one Montgomery step can reduce.
  static constexpr std::size_t depth() { return std::size_t{1} << 14U; }

  Vector broadcast(std::uint64_t residue) const { return multiply({residue}, encoder_); }
  static Vector bare(std::uint64_t residue) { return {residue}; }
  Vector for_bare(Vector x) const { return multiply(x, encoder_); }
  Vector encode(const std::uint64_t* residues) const { return broadcast(*residues); }
  void decode(Vector x, std::uint64_t* residues) const { *residues = reduce(x.word); }

  static Vector repeat(std::uint64_t word) { return {word}; }

  static Vector add_unreduced(Vector a, Vector b) { return {a.word + b.word}; }
  static Sum merge(Sum a, Sum b) { return {a.value + b.value}; }
  static LongSum start_long(std::size_t /*count*/) { return start(); }
  static Sum start() { return {0}; }
  static void add_product(Sum& sum, Vector a, Vector b) { sum.value += __uint128_t{a.word} * b.word; }
  Vector finish(Sum sum, Vector addend) const {
    return {difference(reduce(sum.value), prime_ - addend.word)};
  }

  Vector multiply(Vector a, Vector b) const { return {reduce(__uint128_t{a.word} * b.word)}; }
  Vector negate(Vector a) const { return {difference(0, a.word)}; }
  Vector invert(Vector a) const {
    return kernels::power(a, prime_ - 2, [this](Vector x, Vector y) { return multiply(x, y); });
  }

 private:
  // a - b mod q, for a < q and b <= q. A mask, because a branch here would be mispredicted half the time.
  std::uint64_t difference(std::uint64_t a, std::uint64_t b) const {
    const std::uint64_t wrapped = a - b;
    return wrapped + (prime_ & (0 - (wrapped >> 63U)));
  }

  // value / 2^64 mod q: subtracts the multiple of q that has the same low word.
  std::uint64_t reduce(__uint128_t value) const {
    const std::uint64_t multiple = static_cast<std::uint64_t>(value) * inverse_;
    return difference(static_cast<std::uint64_t>(value >> 64U),
                      static_cast<std::uint64_t>((__uint128_t{multiple} * prime_) >> 64U));
  }

  std::uint64_t prime_;
  std::uint64_t inverse_;
  Vector encoder_;
};

constexpr KernelCosts portable_costs{.scalar = 3,
                                     .inversion = 400,
                                     .block = 0.7,
                                     .row = 1.0,
                                     .per_shared_inversion = 4000,
                                     .cache_cells = 0x1p25,
                                     .small_prime = 1};

}  // namespace

const Kernel portable_kernel =
    kernels::make_kernel<PortableLanes>("portable", portable_costs, &portable_kernel);

}  // namespace pinmatch::algebra
