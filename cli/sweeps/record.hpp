// A batch's result for one line. It begins with the line's number, and ends with a check of itself, of the
// instance and of the options. So a file of records says by itself what it came from.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/flags/arguments.hpp"
#include "cli/sweeps/check_hash.hpp"
#include "engine/batch/sweep.hpp"

namespace pinmatch::cli {

class Recorder {
 public:
  explicit Recorder(const Arguments& arguments);

  void write(engine::Items::Item line, engine::Yield& yield, const engine::BatchSolver& solver) const;

  // If the record, without its line feed, is one that write() gave for this line: what it counted.
  std::optional<engine::Tally> recognize(engine::Items::Item line, std::string_view record) const;

  const Arguments& arguments() const { return *arguments_; }

  // Whether the record for this line could begin so.
  bool could_begin(engine::Items::Item line, std::string_view start) const;

 private:
  Hash hash_of_refusal(std::string_view entry, std::string_view attachment) const;
  Hash hash_of_graph(std::string_view entry) const;

  // `id` gets the entry's, even if these throw.
  void write_covering(engine::Items::Item line, std::string& id, engine::Yield& yield,
                      const engine::BatchSolver& solver) const;
  void write_graph(engine::Items::Item line, std::string& id, engine::Yield& yield,
                   const engine::BatchSolver& solver) const;

  const Arguments* arguments_;
  std::uint64_t options_hash_;
};

}  // namespace pinmatch::cli
