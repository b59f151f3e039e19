// Every kernel that this CPU has, and the AVX-512 kernels' sources on emulated instructions, against NTL.
#include <NTL/lzz_pX.h>
#include <NTL/mat_lzz_p.h>
#include <NTL/mat_poly_lzz_p.h>
#include <gtest/gtest.h>

#include <cfenv>
#include <functional>
#include <numeric>
#include <random>

#include "algebra/dispatch.hpp"
#include "algebra/evaluator.hpp"
#include "algebra/krylov.hpp"
#include "algebra/pencil.hpp"
#include "algebra/windows.hpp"
#include "support/effort.hpp"

namespace pinmatch::algebra {

extern const Kernel emulated_avx512f_kernel;
extern const Kernel emulated_avx512f_small_prime_kernel;
extern const Kernel emulated_avx512ifma_kernel;

namespace {

using Pattern = std::function<bool(std::uint32_t, std::uint32_t)>;

bool dense(std::uint32_t, std::uint32_t) { return true; }

bool is_emulated(const Kernel* kernel) {
  return kernel == &emulated_avx512f_kernel || kernel == &emulated_avx512f_small_prime_kernel ||
         kernel == &emulated_avx512ifma_kernel;
}

// A family with three terms, its evaluator, and the same matrices in NTL's form.
class Matrices {
 public:
  static constexpr std::size_t terms = 3;

  Matrices(const Kernel& kernel, std::uint64_t prime, std::uint32_t size, Symmetry symmetry,
           std::vector<Entry> entries, std::vector<Residue> coefficients, std::size_t points,
           std::size_t sparse_neighbours = 0)
      : modulus_(static_cast<long>(prime)),
        entries_(std::move(entries)),
        coefficients_(std::move(coefficients)),
        envelope_(size, symmetry, entries_, sparse_neighbours),
        family_(envelope_, terms, entries_, coefficients_, no_poll),
        evaluator_(kernel, Field(prime), family_, (points + kernel.lanes - 1) / kernel.lanes),
        points_(points) {
    const Field field(prime);
    std::uint64_t index = 0;
    for (Residue& value : evaluator_.term_values()) value = field.random(size, 0, index++);
  }

  Evaluator& evaluator() { return evaluator_; }

  std::span<const Entry> entries() const { return entries_; }

  // Compares the pencil in which entry i carries y^degrees[i] with NTL at several y. False if it gave up.
  bool expect_pencil_matches_ntl(const Kernel& kernel, const std::vector<std::uint8_t>& degrees,
                                 TaskRunner runner) {
    const PencilShape shape(envelope_.size(), envelope_.symmetry(), entries_, degrees);
    std::vector<Residue> values;
    for (std::size_t term = 0; term < terms; ++term)
      values.push_back(evaluator_.term_values()[term * evaluator_.capacity()]);
    const Field field(static_cast<std::uint64_t>(NTL::zz_p::modulus()));
    const auto coefficients = Pencil(kernel, field, shape).determinant(coefficients_, values, runner);
    if (!coefficients) return false;
    NTL::zz_pX polynomial;
    for (long i = 0; const Residue coefficient : *coefficients)
      NTL::SetCoeff(polynomial, i++, static_cast<long>(coefficient));
    if (envelope_.symmetry() == Symmetry::skew) polynomial *= polynomial * NTL::determinant(at(0));
    for (const long y : {0, 2, 123456789}) {
      EXPECT_EQ(NTL::eval(polynomial, NTL::zz_p(y)), NTL::determinant(at(0, degrees, y)))
          << "size " << envelope_.size();
    }
    return true;
  }

  NTL::mat_zz_p at(std::size_t point, const std::vector<std::uint8_t>& degrees = {}, long y = 1) {
    const auto size = static_cast<long>(envelope_.size());
    NTL::mat_zz_p matrix(NTL::INIT_SIZE, size, size);
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      const Residue term = evaluator_.term_values()[entries_[i].term * evaluator_.capacity() + point];
      const NTL::zz_p value = NTL::zz_p(static_cast<long>(term)) * static_cast<long>(coefficients_[i]) *
                              NTL::power(NTL::zz_p(y), degrees.empty() ? 0 : degrees[i]);
      matrix[entries_[i].row][entries_[i].column] += value;
      if (envelope_.symmetry() == Symmetry::skew) matrix[entries_[i].column][entries_[i].row] -= value;
    }
    return matrix;
  }

  // Returns how many points needed the pivoting fallback although their matrix is regular.
  std::size_t expect_determinants_match_ntl() {
    const auto unpivoted = evaluator_.factor(points_, no_poll);
    const auto zeros = std::count(unpivoted.begin(), unpivoted.end(), 0U);
    const auto results = evaluator_.determinants(points_, no_poll);
    for (std::size_t point = 0; point < points_; ++point) {
      EXPECT_LT(results[point], static_cast<Residue>(NTL::zz_p::modulus()));
      const NTL::zz_p result(static_cast<long>(results[point]));
      EXPECT_EQ(envelope_.symmetry() == Symmetry::skew ? result * result : result,
                NTL::determinant(at(point)))
          << "size " << envelope_.size() << ", prime " << NTL::zz_p::modulus() << ", point " << point;
    }
    return static_cast<std::size_t>(zeros - std::count(results.begin(), results.end(), 0U));
  }

 private:
  NTL::zz_pPush modulus_;
  std::vector<Entry> entries_;
  std::vector<Residue> coefficients_;
  Envelope envelope_;
  MatrixFamily family_;
  Evaluator evaluator_;
  std::size_t points_;
};

NTL::zz_p pfaffian_by_expansion(const NTL::mat_zz_p& matrix, const std::vector<long>& live) {
  NTL::zz_p sum(live.empty() ? 1 : 0);
  for (std::size_t j = 1; j < live.size(); ++j) {
    std::vector<long> rest(live.begin() + 1, live.end());
    std::erase(rest, live[j]);
    sum += (j % 2 == 1 ? 1 : -1) * matrix[live[0]][live[j]] * pfaffian_by_expansion(matrix, rest);
  }
  return sum;
}

class Kernels : public testing::TestWithParam<const Kernel*> {
 protected:
  const int bits_ = GetParam()->prime_bits;
  const std::uint64_t large_prime_ = largest_prime(bits_, 2).value();
  const std::size_t lanes_ = GetParam()->lanes;
  std::mt19937 random_{static_cast<std::uint32_t>(test::effort())};

  // A small prime meets a zero pivot now and then, which spoils a lane of each group.
  void expect_no_fallback(std::size_t fallbacks) const {
    EXPECT_LE(fallbacks, bits_ > small_prime_bits ? 0 : max_groups);
  }

  // Cells in the pattern get one entry, and now and then a dozen.
  Matrices random_matrices(std::uint64_t prime, std::uint32_t size, Symmetry symmetry, const Pattern& pattern,
                           std::size_t points, std::size_t sparse_neighbours = 0) {
    std::vector<Entry> entries;
    std::vector<Residue> coefficients;
    for (std::uint32_t row = 0; row < size; ++row) {
      for (std::uint32_t column = 0; column < (symmetry == Symmetry::skew ? row : size); ++column) {
        if (!pattern(row, column)) continue;
        for (int copies = random_() % 20 == 0 ? 12 : 1; copies > 0; --copies) {
          entries.push_back({row, column, static_cast<std::uint32_t>(random_() % Matrices::terms)});
          coefficients.push_back(std::uniform_int_distribution<Residue>(0, prime - 1)(random_));
        }
      }
    }
    return {*GetParam(), prime, size, symmetry, entries, coefficients, points, sparse_neighbours};
  }

  // Nonzero pivot blocks, a band, and a few cells anywhere.
  Pattern ragged() {
    return [this, band = random_() % 6](std::uint32_t row, std::uint32_t column) {
      return row / 2 == column / 2 || (row <= column + band && column <= row + 1) || random_() % 60 == 0;
    };
  }
};

TEST_P(Kernels, DenseDeterminantsMatchNtlFromTinyToLarge) {
  for (const int bits : {30, 44, 47, 49, 50}) {
    if (bits > bits_ && bits != 50) continue;
    for (const std::uint32_t size : {0U, 1U, 2U, 3U, 4U, 5U, 7U, 16U, 17U, 18U, 33U, 70U, 141U}) {
      const std::size_t points = size > 40 ? lanes_ + 1 : 1 + random_() % (max_groups * lanes_);
      auto matrices = random_matrices(largest_prime(std::min(bits, bits_), 2).value(), size, Symmetry::none,
                                      dense, points);
      expect_no_fallback(matrices.expect_determinants_match_ntl());
    }
  }
}

TEST_P(Kernels, RaggedEnvelopesMatchNtl) {
  for (std::uint32_t size = 1; size < 80; ++size) {
    const Symmetry symmetry = size % 4 == 0 ? Symmetry::skew : Symmetry::none;
    auto matrices = random_matrices(large_prime_, size, symmetry, ragged(), 2 * lanes_);
    expect_no_fallback(matrices.expect_determinants_match_ntl());
  }
}

// Some lines begin in the first column and others later, and the longest are past one long sum.
TEST_P(Kernels, LongLinesMatchNtlWhereverTheyBegin) {
  for (const std::uint32_t size : {90U, is_emulated(GetParam()) ? 60U : 540U}) {
    const Pattern notched = [&](std::uint32_t row, std::uint32_t column) {
      const std::uint32_t line = std::max(row, column);
      return std::min(row, column) > 4 || line < 56 || line / 4 % (row > column ? 3 : 5) != 0;
    };
    for (const Symmetry symmetry : {Symmetry::none, Symmetry::skew})
      expect_no_fallback(random_matrices(large_prime_, size, symmetry, notched, size < 100 ? lanes_ + 1 : 1)
                             .expect_determinants_match_ntl());
  }
}

TEST_P(Kernels, SparseHeadsMatchNtl) {
  for (std::uint32_t size = 1; size < 70; ++size) {
    const Symmetry symmetry = size % 4 == 0 ? Symmetry::skew : Symmetry::none;
    const std::size_t neighbours = size % 5 == 0 ? size : 1 + size % 7;
    const std::size_t points = 1 + random_() % (3 * lanes_);
    expect_no_fallback(random_matrices(large_prime_, size, symmetry, ragged(), points, neighbours)
                           .expect_determinants_match_ntl());
    random_matrices(101, size, symmetry, ragged(), points, neighbours).expect_determinants_match_ntl();
  }
}

// Tasks must not depend on their order.
constexpr TaskRunner backwards{
    [](void*, std::size_t count, double, void (*task)(void*, std::size_t), void* closure) {
      while (count > 0) task(closure, --count);
    },
    nullptr, 3};

TEST_P(Kernels, SingleLargeDeterminantsMatchNtl) {
  const bool is_slow = is_emulated(GetParam());
  for (const std::uint32_t size : {0U, 1U, 8U, 9U, 33U, 100U, 150U, is_slow ? 260U : 900U}) {
    EXPECT_TRUE(random_matrices(large_prime_, size, Symmetry::none, dense, 1)
                    .expect_pencil_matches_ntl(*GetParam(), {}, backwards));
  }
}

// Rare powers of y make the companion matrix small, and many make it singular with repeated eigenvalues.
TEST_P(Kernels, PencilsMatchNtlWhateverTheirRank) {
  int given_up = 0;
  for (std::uint32_t round = 0; round < static_cast<std::uint32_t>(test::rounds(120)); ++round) {
    const std::uint32_t size = round == 1 && !is_emulated(GetParam()) ? 560 : 1 + round % 41;
    const Symmetry symmetry = size % 2 == 0 && round % 3 == 0 ? Symmetry::skew : Symmetry::none;
    const std::uint64_t prime = round % 4 == 3 ? 31 : large_prime_;
    auto matrices = random_matrices(prime, size, symmetry, round % 2 == 0 ? ragged() : dense, 1);
    std::vector<std::uint8_t> degrees;
    for (const Entry& entry : matrices.entries()) {
      const std::array<std::size_t, 5> choices{random_() % 4, random_() % 2, random_() % 50 / 49, 1,
                                               entry.row < size / 3 ? 1U : 0U};
      degrees.push_back(static_cast<std::uint8_t>(choices.at(round % 5)));
    }
    const bool finished = matrices.expect_pencil_matches_ntl(*GetParam(), degrees, backwards);
    EXPECT_TRUE(finished || prime == 31);
    given_up += finished ? 0 : 1;
  }
  EXPECT_GT(given_up, 0);
  EXPECT_LT(given_up, test::rounds(25));
}

TEST_P(Kernels, KrylovsMethodMatchesNtlUnlessAnEigenvalueHasTooManyVectors) {
  for (const std::uint32_t size : {1U, 31U, 32U, 33U, 100U, 150U}) {
    for (const std::uint32_t zero_rows : {0U, 25U, 33U}) {
      auto matrices = random_matrices(
          large_prime_, size, Symmetry::none,
          [&](std::uint32_t row, std::uint32_t) { return row >= zero_rows; }, 1);
      const NTL::mat_zz_p matrix = matrices.at(0);
      const VectorBuffer buffer(*GetParam(), krylov_words(size) / lanes_);
      auto* words = static_cast<Residue*>(buffer.at(0));
      std::fill_n(words, krylov_words(size), 0);
      for (std::uint32_t cell = 0; cell < size * size; ++cell)
        words[cell / size * krylov_stride(size) + cell % size] =
            static_cast<Residue>(NTL::rep(matrix[cell / size][cell % size]));
      const auto found = characteristic_by_krylov(*GetParam(), Field(large_prime_), size, words, backwards);
      ASSERT_EQ(found.has_value(), std::min(size, zero_rows) + (size % 32 == 0 ? 0 : 1) <= krylov_block)
          << size;
      NTL::zz_pX expected;
      NTL::CharPoly(expected, matrix);
      for (long power = 0; found && power <= size; ++power)
        EXPECT_EQ(NTL::coeff(expected, power), static_cast<long>(found->at(static_cast<std::size_t>(power))));
    }
  }
}

// Every row has both powers of y, but in the second pencil half of the rows have theirs in one column.
TEST_P(Kernels, LargePencilsMatchNtlWithOrWithoutFullRank) {
  if (is_emulated(GetParam())) GTEST_SKIP();
  for (const std::uint32_t narrow_rows : {0U, 170U}) {
    for (const Symmetry symmetry : {Symmetry::none, Symmetry::skew}) {
      auto matrices = random_matrices(large_prime_, 340, symmetry, dense, 1);
      std::vector<std::uint8_t> degrees;
      for (const Entry& entry : matrices.entries())
        degrees.push_back(
            static_cast<std::uint8_t>(entry.row < narrow_rows ? entry.column == 0 : random_() % 2 == 1));
      EXPECT_TRUE(matrices.expect_pencil_matches_ntl(*GetParam(), degrees, backwards));
    }
  }
}

TEST_P(Kernels, ZeroPivotsOfSmallPrimesFallBackToPivoting) {
  for (const std::uint64_t prime : {3U, 5U, 13U, 257U}) {
    std::size_t fallbacks = 0;
    for (std::uint32_t size = 1; size < 24; ++size) {
      fallbacks +=
          random_matrices(prime, size, Symmetry::none, dense, 4 * lanes_).expect_determinants_match_ntl();
    }
    EXPECT_GT(fallbacks, 0U);
  }
}

TEST_P(Kernels, AnAntidiagonalMatrixFallsBackAtEveryPoint) {
  const Pattern antidiagonal = [](std::uint32_t row, std::uint32_t column) { return row + column == 6; };
  EXPECT_EQ(random_matrices(large_prime_, 7, Symmetry::none, antidiagonal, 5).expect_determinants_match_ntl(),
            5U);
}

TEST_P(Kernels, SingularMatricesGiveZero) {
  const std::vector<Pattern> patterns{
      [](std::uint32_t, std::uint32_t) { return false; },
      [](std::uint32_t row, std::uint32_t) { return row != 8; },
      [](std::uint32_t row, std::uint32_t column) { return row < 6 || column < 2; }};
  for (const Pattern& pattern : patterns) {
    auto matrices = random_matrices(large_prime_, 9, Symmetry::none, pattern, 9);
    for (const Residue result : matrices.evaluator().determinants(9, no_poll)) EXPECT_EQ(result, 0U);
  }
  std::vector<Entry> entries;
  std::vector<Residue> coefficients;
  for (std::uint32_t cell = 0; cell < 25; ++cell) {
    entries.push_back({cell / 5, cell % 5, cell % 5 % 3});
    coefficients.push_back(cell < 20 ? random_() % large_prime_
                                     : coefficients[cell - 20]);  // the last row is the first
  }
  Matrices repeated(*GetParam(), large_prime_, 5, Symmetry::none, entries, coefficients, 9);
  for (const Residue result : repeated.evaluator().determinants(9, no_poll)) EXPECT_EQ(result, 0U);
}

// An identity bordered by constant lines drives every product of the longest sums to the same extreme.
TEST_P(Kernels, SumsOfTheLargestProductsDoNotOverflow) {
  for (const int bits : {bits_ - 3, bits_ - 2, bits_ - 1, bits_}) {
    const std::uint32_t size = bits < bits_ || is_emulated(GetParam()) ? 150 : 520;
    const std::uint64_t prime = largest_prime(bits, 2).value();
    for (const Residue border : {prime / 2, prime / 2 + 1, prime / 2 - 11585237 % (prime / 2), prime - 1}) {
      std::vector<Entry> entries;
      std::vector<Residue> coefficients;
      for (std::uint32_t i = 0; i < size; ++i) {
        entries.insert(entries.end(), {{i, i, 0}, {size, i, 0}, {i, size, 0}});
        coefficients.insert(coefficients.end(), {1, prime / 2, border});
      }
      Matrices matrices(*GetParam(), prime, size + 1, Symmetry::none, entries, coefficients, 1);
      matrices.evaluator().term_values()[0] = 1;
      EXPECT_EQ(matrices.expect_determinants_match_ntl(), 0U);
      EXPECT_TRUE(matrices.expect_pencil_matches_ntl(*GetParam(), {}, serial_tasks));
    }
  }
}

TEST_P(Kernels, TheCallersRoundingModeNeitherMattersNorChanges) {
  auto matrices = random_matrices(large_prime_, 40, Symmetry::none, dense, lanes_);
  const auto nearest = matrices.evaluator().determinants(lanes_, no_poll);
  const std::vector<Residue> expected(nearest.begin(), nearest.end());
  std::fesetround(FE_UPWARD);
  const auto upward = matrices.evaluator().determinants(lanes_, no_poll);
  const volatile double tiny = 1e-30;
  const volatile double sum = 1 + tiny;
  std::fesetround(FE_TONEAREST);
  EXPECT_GT(sum, 1.0);
  EXPECT_EQ(std::vector<Residue>(upward.begin(), upward.end()), expected);
}

TEST_P(Kernels, PfaffiansMatchTheirExpansionInSignToo) {
  for (const std::uint64_t prime : {std::uint64_t{5}, large_prime_}) {
    for (std::uint32_t size = 0; size <= 10; size += 2) {
      auto matrices = random_matrices(prime, size, Symmetry::skew, dense, 11, size % 4 == 2 ? size : 0);
      const auto results = matrices.evaluator().determinants(11, no_poll);
      std::vector<long> all(size);
      std::iota(all.begin(), all.end(), 0);
      for (std::size_t point = 0; point < 11; ++point) {
        EXPECT_EQ(results[point], NTL::rep(pfaffian_by_expansion(matrices.at(point), all)));
      }
    }
  }
  EXPECT_EQ(random_matrices(large_prime_, 90, Symmetry::skew, dense, 3).expect_determinants_match_ntl(), 0U);
}

TEST_P(Kernels, WindowsHoldTheInverseBeforeAndAfterAPivot) {
  for (std::uint32_t size = 8; size <= 60; size += 2) {
    const Symmetry symmetry = size % 3 == 0 ? Symmetry::skew : Symmetry::none;
    const Windows::Batch batch{0, lanes_ + 1};
    auto matrices =
        random_matrices(large_prime_, size, symmetry, size % 4 == 0 ? ragged() : dense, batch.points);
    const WindowShape shape{size / 2 - random_() % 2, 2 + random_() % (size / 2 - 2)};
    Windows windows(*GetParam(), Field(large_prime_), shape, 2);
    matrices.evaluator().factor(batch.points, no_poll);
    windows.invert(batch, matrices.evaluator(), no_poll);

    // The weights pick out the last point.
    std::vector<Residue> weights(2 * lanes_);
    weights[lanes_] = 1;
    const NTL::mat_zz_p inverse = NTL::inv(matrices.at(lanes_));
    const auto expected = [&](std::size_t row, std::size_t column) {
      return inverse[static_cast<long>(size - 2 * shape.row_blocks + row)]
                    [static_cast<long>(size - 2 * shape.column_blocks + column)];
    };
    const auto stored = [&](std::uint32_t row, std::uint32_t column) {
      std::vector<Residue> total(1);
      windows.probe(batch, std::vector<Probe>{{row, column, 0}}, weights, weights.size(), total);
      return NTL::zz_p(static_cast<long>(total[0]));
    };
    std::vector<std::uint32_t> rows(2 * shape.row_blocks);
    std::vector<std::uint32_t> columns(2 * shape.column_blocks);
    std::iota(rows.begin(), rows.end(), 0U);
    std::iota(columns.begin(), columns.end(), 0U);
    for (const std::uint32_t row : rows) {
      for (const std::uint32_t column : columns) ASSERT_EQ(stored(row, column), expected(row, column));
    }

    const std::uint32_t pivot_row = rows.back();
    const std::uint32_t pivot_column = columns.back() - (symmetry == Symmetry::skew ? 1 : 0);
    std::erase(rows, pivot_row);
    std::erase(columns, pivot_column);
    std::vector<Residue> scales(batch.points, 1);
    ASSERT_TRUE(windows.pivot(batch, pivot_row, pivot_column, rows, columns, scales));
    const NTL::zz_p pivot = expected(pivot_row, pivot_column);
    EXPECT_EQ(scales.back(), NTL::rep(pivot));
    for (const std::uint32_t row : rows) {
      for (const std::uint32_t column : columns) {
        ASSERT_EQ(stored(row, column),
                  expected(row, column) - expected(row, pivot_column) * expected(pivot_row, column) / pivot);
      }
    }
  }
}

std::vector<const Kernel*> kernels_under_test() {
  std::vector<const Kernel*> kernels = available_kernels();
  kernels.insert(kernels.end(), {&emulated_avx512f_kernel, &emulated_avx512ifma_kernel});
  for (const Kernel* kernel : std::vector(kernels)) {
    const Kernel* small = kernel->for_small_primes;
    if (small != kernel && std::string_view(small->name) == kernel->name) kernels.push_back(small);
  }
  return kernels;
}

INSTANTIATE_TEST_SUITE_P(Each, Kernels, testing::ValuesIn(kernels_under_test()), [](const auto& each) {
  return std::string(is_emulated(each.param) ? "emulated_" : "") + each.param->name +
         (each.param->prime_bits == small_prime_bits ? "_small_prime" : "");
});

}  // namespace
}  // namespace pinmatch::algebra
