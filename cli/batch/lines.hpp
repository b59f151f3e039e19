// The lines of a batch's input that hold the instances of its shard.
#pragma once

#include "cli/input/line_reader.hpp"
#include "cli/sweep/sweep.hpp"

namespace pinmatch::cli {

class InstanceLines : public Stream {
 public:
  InstanceLines(const std::string& path, Shard shard) : reader_(path), shard_(shard) {}

  std::optional<Items::Item> next(bool may_wait) override;
  bool has_ended() const override { return !put_back_ && reader_.has_ended(); }
  std::optional<double> fraction() const override { return reader_.fraction_read(); }

  // The line that next() has just given.
  void put_back(Items::Item line) { put_back_ = line; }

 private:
  LineReader reader_;
  Shard shard_;
  std::uint64_t instances_ = 0;  // of all shards
  std::optional<Items::Item> put_back_;
};

}  // namespace pinmatch::cli
