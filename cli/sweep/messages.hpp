// What the processes of a sweep tell each other.
//
//   want   to the leader: send so many more jobs
//   job    from the leader; or back to it, if it has waited behind slow items
//   piece  to the leader: finished items
//   stop   from the leader at the end, and then back as the last message
#pragma once

#include <chrono>

#include "cli/packing.hpp"
#include "cli/sweep/sweep.hpp"

namespace pinmatch::cli {

// Between looks at the messages. Each process has jobs in hand for several times as long.
inline constexpr std::chrono::microseconds message_pause{2000};

inline SweepPool::Work for_pool(const Work& work) {
  return [&work](const Items& items, std::size_t index, Yield& yield, const engine::BatchSolver& solver) {
    work(items[index], yield, solver);
  };
}

inline std::string pack_job(const SweepPool::Job& job) {
  std::string bytes;
  pack(bytes, job.first);
  return bytes += job.items.packed();
}

inline SweepPool::Job unpack_job(std::string_view bytes) {
  const auto first = unpack<std::uint64_t>(bytes);
  return {first, Items::unpack(bytes)};
}

struct PieceTrailer {
  std::uint64_t first;
  std::uint64_t count;
  double seconds;
  Tally tally;
};

// The text comes first, so that it is not copied.
inline std::string pack_piece(SweepPool::Piece piece) {
  std::string bytes = std::move(piece.yield.output.text());
  pack(bytes, PieceTrailer{piece.first, piece.count, piece.seconds, piece.yield.tally});
  return bytes;
}

inline SweepPool::Piece unpack_piece(std::string bytes) {
  std::string_view end = std::string_view(bytes).substr(bytes.size() - sizeof(PieceTrailer));
  const auto trailer = unpack<PieceTrailer>(end);
  bytes.resize(bytes.size() - sizeof(PieceTrailer));
  SweepPool::Piece piece{trailer.first, trailer.count, trailer.seconds, {{}, trailer.tally}};
  piece.yield.output.text() = std::move(bytes);
  return piece;
}

}  // namespace pinmatch::cli
