// Graphs from files. The content tells the format, not the file's name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/readers/labels.hpp"
#include "io/readers/sample.hpp"
#include "io/readers/source.hpp"

namespace pinmatch::io {

// The options as the readers of graphs need them. It must not outlive them.
class GraphRequest {
 public:
  explicit GraphRequest(const ReadOptions& options) : options_(&options) {}

  const ReadOptions* operator->() const { return options_; }

  EdgeValues::Meaning meaning() const;
  EdgeValues values() const { return {meaning(), options_->scale, options_->round, options_->parts}; }

  bool leaves_sides_open() const { return options_->sides == ReadOptions::Sides::by_format; }
  bool is_general(bool by_format = false) const {
    return leaves_sides_open() ? by_format : options_->sides == ReadOptions::Sides::general;
  }

  // Says how the file is read, unless the user has chosen the format.
  void note_guess(const Source& source, const std::string& reading, Setting setting = Setting::format) const;

 private:
  const ReadOptions* options_;
};

GraphFile read_graph(const Source& source, const GraphRequest& request);

// The formats that say what they are; nothing if the source is in another.
std::optional<GraphFile> read_matrix_market(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_dimacs(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_edge_table(const Source& source, const GraphRequest& request);

// Those that only their shape tells apart. The first two give nothing if the rows do not begin with sizes
// that fit.
std::optional<GraphFile> read_sized_edges(const Source& source, const Sample& sample,
                                          const GraphRequest& request);
std::optional<GraphFile> read_sized_matrix(const Source& source, const Sample& sample,
                                           const GraphRequest& request);
GraphFile read_edge_table(const Source& source, const Sample& sample, const GraphRequest& request);
GraphFile read_edge_list(const Source& source, const Sample& sample, const GraphRequest& request);
GraphFile read_cost_table(const Source& source, const Sample& sample, const GraphRequest& request);

// If it is a cost table in which each row has a colour: the column of those.
std::optional<std::size_t> find_row_colours(const Sample& sample, const GraphRequest& request);

// For rows that could not be read. Fails with the cause if they are a cost table but for a column of words.
void refuse_words_among_costs(const Source& source, const Sample& sample, const GraphRequest& request);

}  // namespace pinmatch::io
