#include "engine/matching/digits.hpp"

#include <algorithm>

namespace pinmatch::engine {
namespace {

constexpr std::size_t most_digits = 64;
constexpr std::size_t most_spellings = 256;
constexpr int most_steps = 1 << 18;

std::size_t index_of(const std::vector<Digit>& digits, std::int64_t weight) {
  const auto heavier = [&](const Digit& digit) { return digit.weight > weight; };
  return static_cast<std::size_t>(std::partition_point(digits.begin(), digits.end(), heavier) -
                                  digits.begin());
}

class Speller {
 public:
  explicit Speller(const std::vector<Digit>& digits) : digits_(&digits) {}

  // Chooses the counts from the next digit on, for `arcs` arcs that weigh `excess` more than as many of the
  // lightest. Returns false if it gives up.
  bool spell(Wide arcs, Wide excess) {
    const std::size_t index = counts_.size();
    if (index == digits_->size()) {
      if (arcs == 0 && excess == 0) record();
      return spellings_.size() <= most_spellings;
    }
    Wide least = arcs;
    Wide most = std::min<Wide>(arcs, (*digits_)[index].most);
    const Wide own = excess_of(index);
    if (own > 0) {
      // The remaining arcs make up at most the next digit's excess each.
      const Wide next = excess_of(index + 1);
      least = std::max<Wide>(0, (excess - arcs * next + (own - next) - 1) / (own - next));
      most = std::min(most, excess / own);
    }
    for (Wide count = least; count <= most; ++count) {
      counts_.push_back(count);
      if (++steps_ > most_steps || !spell(arcs - count, excess - count * own)) return false;
      counts_.pop_back();
    }
    return true;
  }

  std::vector<std::vector<Quota>> spellings() && { return std::move(spellings_); }

 private:
  Wide excess_of(std::size_t index) const { return Wide{(*digits_)[index].weight} - digits_->back().weight; }

  void record() {
    std::vector<Quota>& quotas = spellings_.emplace_back();
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      quotas.push_back({counts_[i], counts_[i], counts_[i], (*digits_)[i].most - counts_[i], {}});
    }
  }

  const std::vector<Digit>* digits_;
  std::vector<Wide> counts_;
  std::vector<std::vector<Quota>> spellings_;
  int steps_ = 0;
};

}  // namespace

std::vector<Digit> find_digits(const Problem& problem) {
  std::vector<Digit> digits;
  for (const Arc& arc : problem.arcs) {
    auto digit = digits.begin() + static_cast<std::ptrdiff_t>(index_of(digits, arc.value));
    if (digit == digits.end() || digit->weight != arc.value) digit = digits.insert(digit, {arc.value, 0});
    digit->most = std::min(digit->most + 1, static_cast<std::int64_t>(problem.pairs()));
    if (digits.size() > most_digits) return {};
  }
  return digits;
}

std::optional<std::vector<std::vector<Quota>>> spell_target(const Problem& problem,
                                                            const std::vector<Digit>& digits) {
  if (digits.empty()) return std::nullopt;
  Speller speller(digits);
  const Wide arcs = problem.pairs();
  if (!speller.spell(arcs, problem.quotas.front().target - arcs * digits.back().weight)) return std::nullopt;
  return std::move(speller).spellings();
}

Problem relabelled(Problem problem, const std::vector<Digit>& digits, const std::vector<std::int64_t>& values,
                   Run& run) {
  for (Arc& arc : problem.arcs) arc.value = values[index_of(digits, arc.value)];
  sort_arcs(problem, run);
  return problem;
}

}  // namespace pinmatch::engine
