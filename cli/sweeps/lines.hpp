// The lines of a batch's input that hold the instances of its shard.
#pragma once

#include "cli/flags/arguments.hpp"
#include "engine/batch/sweep.hpp"
#include "io/readers/line_reader.hpp"

namespace pinmatch::cli {

class InstanceLines : public engine::ItemStream {
 public:
  InstanceLines(const std::string& path, Shard shard) : reader_(path), shard_(shard) {}

  std::optional<engine::Items::Item> next(bool may_wait) override;
  bool has_ended() const override { return !put_back_ && reader_.has_ended(); }
  std::optional<double> fraction() const override { return reader_.fraction_read(); }

  // The line that next() has just given.
  void put_back(engine::Items::Item line) { put_back_ = line; }

 private:
  io::LineReader reader_;
  Shard shard_;
  std::uint64_t instances_ = 0;  // of all shards
  std::optional<engine::Items::Item> put_back_;
};

}  // namespace pinmatch::cli
