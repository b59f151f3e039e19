// The entries of a batch's input that belong to its shard.
#pragma once

#include "cli/flags/arguments.hpp"
#include "engine/batch/sweep.hpp"
#include "io/readers/batch_reader.hpp"

namespace pinmatch::cli {

class InstanceLines : public engine::ItemStream {
 public:
  explicit InstanceLines(const Arguments& arguments, const Input* held = nullptr);

  std::optional<engine::Items::Item> next(bool may_wait) override;
  bool has_ended() const override { return !put_back_ && !postponed_ && reader_.has_ended(); }
  std::optional<double> fraction(const engine::Tally& /*done*/) const override {
    return reader_.fraction_read();
  }

  // Headers too. Nothing only at the end.
  std::optional<io::BatchReader::Entry> wait_for_entry();

  // The line that was given last.
  void put_back(engine::Items::Item line) { put_back_ = line; }

 private:
  std::optional<io::BatchReader::Entry> next_entry(bool may_wait);

  io::BatchReader reader_;
  Shard shard_;
  // Of all shards. Headers count, since the shards that 1.0.0 stored depend on it.
  std::uint64_t entries_ = 0;
  std::string with_file_;                            // the last entry that named one
  std::optional<io::BatchReader::Entry> postponed_;  // its file did not fit beside the work in hand
  std::optional<engine::Items::Item> put_back_;
};

}  // namespace pinmatch::cli
