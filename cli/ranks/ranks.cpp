#include "cli/ranks/ranks.hpp"

#include <utility>

#include "engine/runtime/communicator.hpp"
#include "engine/runtime/packing.hpp"

namespace pinmatch::cli {

int Ranks::rank() const { return communicator_ == nullptr ? 0 : communicator_->rank(); }

void Ranks::keep_input(const Input& input) {
  if (communicator_ == nullptr) return;
  engine::pack<std::uint64_t>(input_, input.bytes.size());
  input_ += input.bytes;
}

Input Ranks::take_input() {
  std::string_view rest = input_;
  const auto size = engine::unpack<std::uint64_t>(rest);
  std::string later(rest.substr(size));
  input_.erase(0, input_.size() - rest.size()).resize(size);
  return {std::exchange(input_, std::move(later))};
}

Options Ranks::broadcast_command(Options options) {
  if (communicator_ == nullptr) return options;
  if (!is_worker()) {
    if (options.memory_limit == 0) options.memory_limit = communicator_->memory_limit();
    std::string order;
    engine::pack(order, options.seed);
    engine::pack(order, options.memory_limit);
    for (const std::string& word : words_) order.append(word).push_back('\0');
    has_broadcast_ = true;
    communicator_->broadcast(order);
    communicator_->broadcast(input_);
  }
  options.cluster = {rank(), communicator_->size(),
                     [communicator = communicator_](std::uint64_t* values, std::size_t count) {
                       communicator->sum(values, count);
                     }};
  return options;
}

std::optional<Ranks::Order> Ranks::receive_order() {
  std::string bytes;
  communicator_->broadcast(bytes);
  if (bytes.empty()) return std::nullopt;
  communicator_->broadcast(input_);
  std::string_view rest = bytes;
  Order order{{}, engine::unpack<std::uint64_t>(rest), engine::unpack<std::uint64_t>(rest)};
  for (; !rest.empty(); rest.remove_prefix(rest.find('\0') + 1)) order.words.emplace_back(rest.data());
  return order;
}

void Ranks::dismiss_idle_workers() {
  if (communicator_ == nullptr || is_worker() || has_broadcast_) return;
  std::string no_order;
  communicator_->broadcast(no_order);
}

void Ranks::abort_if_awaited(int status) {
  if (has_broadcast_ || is_worker()) communicator_->abort(status);
}

}  // namespace pinmatch::cli
