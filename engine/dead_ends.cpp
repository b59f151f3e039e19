#include "engine/dead_ends.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {

std::size_t DeadEnds::bucket_of(Key key) const {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : key) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 29U;
  }
  return (hash * 0xbf58476d1ce4e5b9 >> 32U & (buckets_ - 1)) * bucket_size * words_;
}

bool DeadEnds::contains(Key key) const {
  if (buckets_ == 0) return false;
  const std::uint64_t* stored = &keys_[bucket_of(key)];
  for (std::size_t i = 0; i < bucket_size; ++i, stored += words_) {
    if (stored[0] == key[0] && std::equal(key.begin(), key.end(), stored)) return true;
  }
  return false;
}

void DeadEnds::store(Key key) {
  std::uint64_t* bucket = &keys_[bucket_of(key)];
  std::copy_backward(bucket, bucket + (bucket_size - 1) * words_, bucket + bucket_size * words_);
  std::copy(key.begin(), key.end(), bucket);
}

void DeadEnds::grow() {
  constexpr double most_bytes = 0x1p30;
  const std::size_t buckets = std::max<std::size_t>(2 * buckets_, words_ <= 16 ? 16 : 1);
  const auto bytes = static_cast<double>(8 * words_ * bucket_size * buckets);
  // Half of the free memory is left to other methods.
  if (bytes > std::min(most_bytes, run_->free_bytes() / 2)) return;
  reservation_.emplace(*run_, bytes, "The table of dead ends");
  const std::vector<std::uint64_t> old =
      std::exchange(keys_, std::vector<std::uint64_t>(words_ * bucket_size * buckets));
  buckets_ = buckets;
  Pulse pulse(*run_);
  for (std::size_t end = old.size(); end > 0; end -= words_) {
    const Key key(&old[end - words_], words_);
    if (std::any_of(key.begin(), key.end(), [](std::uint64_t word) { return word != 0; })) store(key);
    pulse.step(4 + words_);
  }
}

void DeadEnds::insert(Key key) {
  if (insertions_++ == buckets_ * bucket_size / 2) grow();
  if (buckets_ > 0) store(key);
}

}  // namespace pinmatch::engine
